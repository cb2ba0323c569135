package dev.ringlet.apps.printer.machine;

import dev.ringlet.apps.printer.machine.Heater.Heat;
import dev.ringlet.apps.printer.machine.Stepper.Shaft;
import dev.ringlet.apps.printer.motion.Axis;
import dev.ringlet.apps.printer.motion.Block;
import dev.ringlet.apps.printer.motion.Block.Until;
import dev.ringlet.apps.printer.motion.BlockView;
import dev.ringlet.apps.printer.motion.Profile;
import dev.ringlet.message.Message;

/**
 * Four steppers, two heaters and a fan, working on one block at a time. Its clock runs only while it has a block, so
 * waiting for the next one changes nothing.
 */
public final class Machine {
    private static final int TICKS_PER_SECOND = 1000;
    private static final double TICK = 1.0 / TICKS_PER_SECOND;

    /** A wait for a heater ends within a kelvin of its target, or when a minute has not brought it one nearer. */
    private static final double KELVIN = 1;

    private static final double PATIENCE = 60;

    /**
     * The whole state of the machine.
     *
     * @param elapsed seconds in the block, or in a wait since the heater last gained a kelvin
     * @param gap the kelvins that the heater then had to go
     */
    @Message(plural = "HardwareState")
    public record Hardware(
            Block block,
            Status status,
            double elapsed,
            double gap,
            long ticks,
            long moves,
            Shaft x,
            Shaft y,
            Shaft z,
            Shaft e,
            Heat hotend,
            Heat bed,
            double fan,
            boolean halted) {}

    public enum Status {
        /** Ready for a block. */
        READY,
        BUSY,
        /** Ready for a block, after a wait for a temperature that is out of reach. */
        GAVE_UP,
        /** The job is over. */
        FINISHED
    }

    private final HardwareWriter state;
    private final BlockView block;
    private final Stepper x;
    private final Stepper y;
    private final Stepper z;
    private final Stepper e;
    private final Stepper[] steppers;
    private final Heater hotend;
    private final Heater bed;

    public Machine(HardwareWriter state) {
        this.state = state;
        block = state.block();
        x = new Stepper(Axis.X, state.x());
        y = new Stepper(Axis.Y, state.y());
        z = new Stepper(Axis.Z, state.z());
        e = new Stepper(Axis.E, state.e());
        steppers = new Stepper[] {x, y, z, e};
        hotend = Heater.hotend(state.hotend());
        bed = Heater.bed(state.bed());
    }

    public Status status() {
        return state.status();
    }

    /** The block in hand, or the last one. */
    public BlockView block() {
        return block;
    }

    /** Stops dead and turns the heaters and the fan off. From now on, blocks do nothing. */
    public void halt() {
        hotend.aimAt(0);
        bed.aimAt(0);
        state.fan(0).halted(true).status(Status.READY);
    }

    public boolean isHalted() {
        return state.halted();
    }

    /** Starts a block, with what the last one left of its tick. */
    public void begin(BlockView next) {
        state.gap(Double.MAX_VALUE).block().copyFrom(next);
        if (state.halted() && block.action() != Block.Action.FINISH) {
            return;
        }
        switch (block.action()) {
            case TRAVEL -> {
                for (Stepper stepper : steppers) {
                    stepper.aimAt(block.target());
                }
            }
            case HOTEND -> hotend.aimAt(block.value());
            case BED -> bed.aimAt(block.value());
            case FAN -> state.fan(block.value());
            case STAY, DWELL, FINISH -> {}
        }
        work();
    }

    /** Simulates up to {@code limit} milliseconds of the block, and returns how many. */
    public int run(int limit) {
        int ticks = 0;
        for (; ticks < limit && status() == Status.BUSY; ticks++) {
            state.ticks(state.ticks() + 1).elapsed(state.elapsed() + TICK);
            hotend.advance(TICK, state.fan());
            bed.advance(TICK, state.fan());
            work();
        }
        return ticks;
    }

    private void work() {
        Status status =
                switch (block.action()) {
                    case TRAVEL -> travel();
                    case DWELL -> last(block.value());
                    case HOTEND -> await(hotend);
                    case BED -> await(bed);
                    case STAY, FAN -> Status.READY;
                    case FINISH -> Status.FINISHED;
                };
        state.status(status);
        if (status == Status.READY && block.endsMove()) {
            state.moves(state.moves() + 1);
        }
    }

    private Status travel() {
        double covered = Profile.covered(block.profile(), state.elapsed());
        for (Stepper stepper : steppers) {
            stepper.follow(covered);
        }
        return last(block.profile().duration());
    }

    private Status last(double seconds) {
        if (state.elapsed() < seconds) {
            return Status.BUSY;
        }
        state.elapsed(state.elapsed() - seconds);
        return Status.READY;
    }

    private Status await(Heater heater) {
        if (block.until() == Until.SET) {
            return Status.READY;
        }
        double below = heater.target() - heater.celsius();
        double gap = block.until() == Until.WARM ? below : Math.abs(below);
        if (gap <= KELVIN) {
            state.elapsed(0);
            return Status.READY;
        }
        if (gap <= state.gap() - KELVIN) {
            state.gap(gap).elapsed(0);
        }
        return last(PATIENCE) == Status.BUSY ? Status.BUSY : Status.GAVE_UP;
    }

    public void read(PositionWriter position) {
        position.origin().copyFrom(block.origin());
        position.x(x.millimetres()).y(y.millimetres()).z(z.millimetres()).filament(e.peakMillimetres());
        position.moves(state.moves()).seconds((double) state.ticks() / TICKS_PER_SECOND);
    }

    public void read(TemperatureWriter temperature) {
        temperature.hotend(hotend.celsius()).hotendTarget(hotend.target());
        temperature.bed(bed.celsius()).bedTarget(bed.target()).fan(state.fan());
    }

    /** For a machine that has {@link Status#FINISHED}. */
    public void read(OutcomeWriter outcome) {
        read(outcome.end());
        outcome.stepsX(x.stepsTaken()).stepsY(y.stepsTaken());
        outcome.stepsZ(z.stepsTaken()).stepsE(e.stepsTaken());
        outcome.skipped((long) block.value()).halted(state.halted());
    }
}
