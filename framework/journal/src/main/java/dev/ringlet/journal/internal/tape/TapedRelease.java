package dev.ringlet.journal.internal.tape;

import dev.ringlet.actor.Release;
import dev.ringlet.actor.Signal;
import dev.ringlet.actor.Timer;
import dev.ringlet.journal.internal.format.Kind;
import dev.ringlet.transport.Output;
import java.time.Duration;

/** Stands for any kind of release. The actor knows it only as the kind that it declared. */
final class TapedRelease implements Timer, Signal {
    private final Release real;
    private final Pen pen;
    private final int number;

    TapedRelease(Release real, Pen pen, int number) {
        this.real = real;
        this.pen = pen;
        this.number = number;
    }

    @Override
    public Release needs(Output output, int messages) {
        real.needs(((TapedOutput<?>) output).real, messages);
        return this;
    }

    @Override
    public Release priority(int priority) {
        real.priority(priority);
        return this;
    }

    @Override
    public Release deadline(Duration deadline) {
        real.deadline(deadline);
        return this;
    }

    @Override
    public Release spacing(Duration spacing) {
        real.spacing(spacing);
        return this;
    }

    @Override
    public void pause() {
        pen.write(Kind.PAUSE, number, 0);
        real.pause();
    }

    @Override
    public void resume() {
        pen.write(Kind.RESUME, number, 0);
        real.resume();
    }

    @Override
    public void fireIn(long nanos) {
        pen.write(Kind.SET_TIMER, number, nanos);
        ((Timer) real).fireIn(nanos);
    }

    @Override
    public void cancel() {
        pen.write(Kind.CANCEL_TIMER, number, 0);
        ((Timer) real).cancel();
    }

    /** Comes from any thread, and so stays off the tape. */
    @Override
    public void raise() {
        ((Signal) real).raise();
    }
}
