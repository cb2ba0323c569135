package dev.ringlet.runtime.internal.worker;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Gives each handler its own copy of the class that calls it, which holds its trigger in a constant. The compiler
 * profiles by bytecode, so a loop that every handler shared could inline none of them. And where it trusts final
 * fields, as in a worker, all that the constant leads to folds away: the actor, its ports, their sizes and addresses.
 *
 * <p>A template is a top-level class with one constructor and a field {@code OWNER}, and no signature of its names it.
 */
final class Copies {
    /** So many instances of a handler get a copy each. Later ones share the last, for compiled code is not free. */
    private static final int MOST = 4;

    /** Weak, since a copy keeps its actor alive, also after a restart has replaced it. */
    private final Map<Class<?>, List<Reference<Class<?>>>> byHandler = new HashMap<>();

    private final Class<? extends Trigger> template;
    private final boolean worthIt;

    /** Unless it is {@code worthIt}, as in virtual time, every handler gets the template itself. */
    Copies(Class<? extends Trigger> template, boolean worthIt) {
        this.template = template;
        this.worthIt = worthIt;
    }

    synchronized Trigger make(Object handler, Object... arguments) {
        if (!worthIt) {
            return construct(template, arguments);
        }
        List<Reference<Class<?>>> copies = byHandler.getOrDefault(handler.getClass(), new ArrayList<>());
        for (int i = copies.size() - 1; i >= 0; i--) {
            Class<?> copy = copies.get(i).get();
            if (copy == null) {
                copies.remove(i);
            } else if (i == MOST - 1) {
                return construct(copy, arguments);
            }
        }
        try (InputStream code = template.getResourceAsStream(template.getSimpleName() + ".class")) {
            byte[] bytes = Objects.requireNonNull(code).readAllBytes();
            Class<?> copy = MethodHandles.lookup()
                    .defineHiddenClassWithClassData(bytes, arguments, true)
                    .lookupClass();
            copies.add(new WeakReference<>(copy));
            byHandler.put(handler.getClass(), copies);
            return (Trigger) copy.getDeclaredField("OWNER").get(null);
        } catch (IOException | ReflectiveOperationException e) {
            throw new IllegalStateException("cannot copy " + template, e);
        }
    }

    /** Makes the trigger for which the caller's class was copied; null in the template. */
    static @Nullable Trigger owner(MethodHandles.Lookup caller) {
        try {
            Object[] arguments = MethodHandles.classData(caller, "_", Object[].class);
            return arguments == null ? null : construct(caller.lookupClass(), arguments);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Trigger construct(Class<?> type, Object[] arguments) {
        try {
            return (Trigger) type.getDeclaredConstructors()[0].newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e.getCause() == null ? e : e.getCause());
        }
    }
}
