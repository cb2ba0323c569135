package dev.ringlet.runtime.worker;

import java.io.IOException;
import java.io.InputStream;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Constructor;
import java.util.Objects;

/**
 * Gives each class of handler its own copy of the class that calls it. The compiler profiles by bytecode, so a loop
 * that every handler shared could inline none of them.
 */
final class Copies extends ClassValue<Constructor<?>> {
    private final Class<? extends Trigger> template;

    /** The template is a top-level class with one constructor, and never names itself. */
    Copies(Class<? extends Trigger> template) {
        this.template = template;
    }

    Trigger make(Object handler, Object... arguments) {
        try {
            return (Trigger) get(handler.getClass()).newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e.getCause() == null ? e : e.getCause());
        }
    }

    @Override
    protected Constructor<?> computeValue(Class<?> handler) {
        try (InputStream code = template.getResourceAsStream(template.getSimpleName() + ".class")) {
            byte[] bytes = Objects.requireNonNull(code).readAllBytes();
            return MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .getDeclaredConstructors()[0];
        } catch (IOException | IllegalAccessException e) {
            throw new IllegalStateException("cannot copy " + template, e);
        }
    }
}
