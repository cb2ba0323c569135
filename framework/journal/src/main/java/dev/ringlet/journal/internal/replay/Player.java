package dev.ringlet.journal.internal.replay;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Setup;
import dev.ringlet.journal.internal.format.Entry;
import dev.ringlet.journal.internal.format.JournalException;
import dev.ringlet.journal.internal.format.Kind;
import dev.ringlet.journal.internal.format.Manifest.Member;
import dev.ringlet.runtime.internal.plan.Parameter;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Map;
import java.util.Objects;
import org.agrona.concurrent.AtomicBuffer;
import org.jspecify.annotations.Nullable;

/** Replays one actor: it gathers each step from the journal, and runs it once it is whole. */
final class Player {
    private record Life(ScriptedSetup setup, Actor actor) {}

    final Replay.Tally tally = new Replay.Tally();

    private final Member member;
    private final Replay.Options options;
    private final Map<String, AtomicBuffer> buffers;
    private final Constructor<? extends Actor> constructor;
    private final Script script;
    private @Nullable Life life;

    Player(Member member, Replay.Options options, Map<String, AtomicBuffer> buffers) {
        this.member = member;
        this.options = options;
        this.buffers = buffers;
        script = new Script(member, options, tally);
        try {
            constructor = Class.forName(member.className(), true, options.classes())
                    .asSubclass(Actor.class)
                    .getConstructor(Setup.class);
        } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
            throw new JournalException(
                    "cannot load actor " + member.name() + " (" + e + "); name its folder or jar with --classpath", e);
        }
    }

    void take(Entry entry) {
        switch (entry.kind().role) {
            case CALL -> {
                if (entry.kind() == Kind.LIFE) {
                    endLife();
                }
                script.begin(entry);
            }
            case ANSWER, DEED -> script.add(entry);
            case END -> {
                script.add(entry);
                play();
            }
            case MARK -> {
                if (entry.kind() == Kind.GAP) {
                    tally.gaps++;
                    script.discard();
                    life = null;
                } else if (entry.kind() == Kind.CHECKPOINT && life == null) {
                    startAt(entry);
                }
            }
        }
    }

    /** The instance is dropped and not closed, as it was when it died. */
    void endLife() {
        if (script.isOpen() && options.unfinished()) {
            play();
        } else if (script.isOpen()) {
            tally.unfinished++;
        }
        script.discard();
        life = null;
    }

    private void play() {
        if (!script.isOpen()) {
            return;
        }
        Entry call = script.call();
        if (life == null && call.kind() != Kind.LIFE) {
            tally.skipped++;
        } else {
            tally.steps++;
            Throwable failure = attempt(call);
            boolean inSetup = call.kind() == Kind.LIFE || call.kind() == Kind.OPEN;
            if (failure != null && inSetup && !script.threw() && !(failure instanceof Difference)) {
                throw cannotStart(failure);
            }
            script.finish(failure);
            if (failure != null) {
                options.notices().accept(script.where() + ", it threw " + stackOf(failure));
            }
        }
        script.discard();
    }

    /** A breakpoint here stops before every step. Returns what the step threw. */
    private @Nullable Throwable attempt(Entry call) {
        try {
            if (life == null) {
                life = make();
            } else if (call.kind() == Kind.OPEN) {
                life.setup().restore(call);
                life.actor().open();
            } else if (call.kind() == Kind.CLOSE) {
                life.actor().close();
            } else {
                life.setup().call(call);
            }
            return null;
        } catch (JournalException e) {
            throw e;
        } catch (Exception | Error e) {
            if (life != null) {
                life.setup().abortClaims();
            }
            return unwrapped(e);
        }
    }

    private Life make() throws ReflectiveOperationException {
        tally.lives++;
        ScriptedSetup setup = new ScriptedSetup(member, script, buffers);
        return new Life(setup, constructor.newInstance(setup));
    }

    /** Makes an instance as a restart would have, had there been one here. */
    private void startAt(Entry checkpoint) {
        script.begin(checkpoint);
        try {
            Life fresh = make();
            fresh.setup().restore(checkpoint);
            fresh.actor().open();
            fresh.setup().restore(checkpoint); // The recorded instance did not open here.
            life = fresh;
        } catch (Exception | LinkageError e) {
            throw cannotStart(unwrapped(e));
        }
        script.discard();
    }

    private static Throwable unwrapped(Throwable e) {
        return e instanceof InvocationTargetException ? Objects.requireNonNullElse(e.getCause(), e) : e;
    }

    private JournalException cannotStart(Throwable failure) {
        return failure instanceof JournalException known
                ? known
                : new JournalException(
                        "actor " + member.name() + " does not start as it did ("
                                + (failure instanceof Parameter.Invalid ? failure.getMessage() : failure)
                                + "); if it needs a file, name that with --param, or else replay the others with --actor",
                        failure);
    }

    private static String stackOf(Throwable failure) {
        StringWriter text = new StringWriter();
        failure.printStackTrace(new PrintWriter(text));
        return text.toString().stripTrailing();
    }
}
