package dev.ringlet.runtime.internal.worker;

import dev.ringlet.affinity.Affinity;
import dev.ringlet.affinity.AffinityException;
import dev.ringlet.affinity.Scheduling;
import dev.ringlet.atomics.AtomicsException;
import dev.ringlet.runtime.internal.Control;
import dev.ringlet.runtime.internal.Control.Phase;
import dev.ringlet.runtime.internal.plan.Plan.ThreadPlan;
import dev.ringlet.transport.ChannelException;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One thread of the plan. It takes its actors through set-up, mission and clean-up. */
final class ActorThread extends Thread {
    private static final long PAUSE_NANOS = 200_000;

    private final Cycle cycle = new Cycle(null);
    private final Site site;
    private final Control control;
    private final int index;
    private final ThreadPlan plan;
    private final Crew crew;
    private final Idler idler;

    /** Starts from a value that no predecessor had, so that the drain sees a restart as work. */
    private long work = System.nanoTime();

    ActorThread(Site site, int index) {
        super(site.processPlan().name() + "/" + site.plan.threads().get(index).name());
        this.site = site;
        this.index = index;
        control = site.control;
        plan = site.plan.threads().get(index);
        crew = new Crew(site, index, cycle);
        idler = new Idler(plan.idle(), control.doorbell(index), cycle);
        setContextClassLoader(site.classes);
        setDaemon(true);
    }

    @Nullable
    Trigger running() {
        return crew.running();
    }

    /** For the watchdog: whether it has stayed in one call of a handler since this was last asked. */
    boolean isStuck() {
        Trigger trigger = running();
        boolean unanswered = cycle.challenge();
        if (trigger != null) {
            trigger.interrupt();
        }
        return unanswered && trigger != null;
    }

    @Override
    public void run() {
        try {
            if (setUp()) {
                control.ready(index, true);
                awaitMission();
                if (control.wasAtFault(site.process)) {
                    trySuspects();
                }
                mission();
            }
        } catch (ChannelException | AffinityException | AtomicsException e) {
            control.fail(index, "thread " + getName() + ": " + e.getMessage());
        } catch (RuntimeException | Error e) {
            e.printStackTrace();
            control.fail(index, "thread " + getName() + " failed: " + e);
        } finally {
            cycle.enter(Cycle.NOBODY);
            site.trialsLeft.countDown();
            control.quiet(index, Long.MAX_VALUE, work);
            crew.cleanUp();
        }
    }

    private boolean setUp() {
        if (plan.cpu() != ThreadPlan.ANY_CPU) {
            Affinity.pin(plan.cpu());
        }
        site.files.atomics().attach(false);
        if (control.phase() != Phase.SETUP) {
            cycle.start(control.missionStart());
        }
        if (!crew.setUp(control.wasAtFault(site.process))) {
            return false;
        }
        if (plan.priority() > 0) {
            Scheduling.useFifo(plan.priority());
        }
        return true;
    }

    /** One thread looks for all: hundreds that polled would starve those that are still setting up. */
    private void awaitMission() {
        synchronized (site) {
            while (control.phase() == Phase.SETUP) {
                LockSupport.parkNanos(PAUSE_NANOS);
            }
        }
        cycle.start(control.missionStart());
    }

    /** With nothing else running, another death can only be the fault of what is being tried. */
    private void trySuspects() {
        site.trial.acquireUninterruptibly();
        try {
            for (boolean ran = true; ran; ) {
                try {
                    ran = crew.schedule().runSuspect();
                } catch (RuntimeException | Error e) {
                    recover(e);
                }
            }
        } finally {
            site.trial.release();
            site.trialsLeft.countDown();
        }
        while (site.trialsLeft.getCount() > 0 && control.phase() != Phase.CLEANUP) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    private void mission() {
        for (long stage = control.stage(); Control.phaseOf(stage) != Phase.CLEANUP; stage = control.stage()) {
            cycle.draining = Control.phaseOf(stage) == Phase.DRAINING;
            try {
                runUntilChanged(crew.schedule(), stage);
            } catch (RuntimeException | Error e) {
                recover(e);
            }
        }
    }

    private void runUntilChanged(Schedule schedule, long stage) {
        while (control.stage() == stage) {
            pass(schedule, stage);
        }
    }

    private void pass(Schedule schedule, long stage) {
        if (schedule.runNext()) {
            work++;
            idler.reset();
            return;
        }
        cycle.rings.repeat(); // For what a poller sent while the thread was idle.
        if (cycle.draining) {
            control.quiet(index, stage, work);
        }
        if (idler.isArmed() && control.stage() != stage) {
            return; // The change came before the bell was armed, so nobody will ring for it.
        }
        idler.idle(schedule);
    }

    private void recover(Throwable failure) {
        work++;
        idler.reset();
        cycle.rings.repeat();
        crew.recover(failure);
    }
}
