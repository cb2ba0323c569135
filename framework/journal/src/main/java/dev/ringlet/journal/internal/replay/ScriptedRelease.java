package dev.ringlet.journal.internal.replay;

import dev.ringlet.actor.Release;
import dev.ringlet.actor.Signal;
import dev.ringlet.actor.Timer;
import dev.ringlet.journal.internal.format.Kind;
import dev.ringlet.transport.Output;
import java.time.Duration;

/** Stands for any kind of release. Its conditions count for nothing, as the journal says when the handler runs. */
final class ScriptedRelease implements Timer, Signal {
    private final Script script;
    private final int number;

    ScriptedRelease(Script script, int number) {
        this.script = script;
        this.number = number;
    }

    @Override
    public Release needs(Output output, int messages) {
        return this;
    }

    @Override
    public Release priority(int priority) {
        return this;
    }

    @Override
    public Release deadline(Duration deadline) {
        return this;
    }

    @Override
    public Release spacing(Duration spacing) {
        return this;
    }

    @Override
    public void pause() {
        script.did(Kind.PAUSE, number, 0);
    }

    @Override
    public void resume() {
        script.did(Kind.RESUME, number, 0);
    }

    @Override
    public void fireIn(long nanos) {
        script.did(Kind.SET_TIMER, number, nanos);
    }

    @Override
    public void cancel() {
        script.did(Kind.CANCEL_TIMER, number, 0);
    }

    @Override
    public void raise() {}
}
