package dev.ringlet.apps.printer;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Context;
import dev.ringlet.actor.LogLine;
import dev.ringlet.actor.Release;
import dev.ringlet.actor.Setup;
import dev.ringlet.actor.Timer;
import dev.ringlet.apps.printer.Pace.Credit;
import dev.ringlet.apps.printer.machine.Halt;
import dev.ringlet.apps.printer.machine.Halts;
import dev.ringlet.apps.printer.machine.Machine;
import dev.ringlet.apps.printer.machine.Machine.Hardware;
import dev.ringlet.apps.printer.machine.Machine.Status;
import dev.ringlet.apps.printer.machine.OutcomeWriter;
import dev.ringlet.apps.printer.machine.Outcomes;
import dev.ringlet.apps.printer.machine.PauseView;
import dev.ringlet.apps.printer.machine.Pauses;
import dev.ringlet.apps.printer.machine.PositionWriter;
import dev.ringlet.apps.printer.machine.Positions;
import dev.ringlet.apps.printer.machine.TemperatureWriter;
import dev.ringlet.apps.printer.machine.Temperatures;
import dev.ringlet.apps.printer.motion.BlockView;
import dev.ringlet.apps.printer.motion.Blocks;
import dev.ringlet.message.Message;
import dev.ringlet.transport.EventWriter;
import dev.ringlet.transport.StateWriter;
import java.time.Duration;

/**
 * The 1 ms loop that drives the steppers and heaters. It takes a block, then leaves the rest in the channel until that
 * one is done, which holds back the whole pipeline. A higher speed puts more ticks in a period, never longer ones.
 *
 * <p>With {@code remote} it can also be paused and halted. Neither waits behind the blocks: each has a port of its own.
 */
public final class MotionLoop implements Actor {
    /** A paused loop still has to notice the end of the run. */
    private static final long PAUSED_NANOS = 100_000_000;

    @Message
    record Simulation(Hardware hardware, Credit credit, boolean paused) {}

    private final Context context;
    private final SimulationWriter simulation;
    private final Machine machine;
    private final Pace pace;
    private final StateWriter<PositionWriter> position;
    private final StateWriter<TemperatureWriter> temperature;
    private final EventWriter<OutcomeWriter> outcome;
    private final Release blocks;
    private final Release loop;
    private final Timer whilePaused;

    public MotionLoop(Setup setup) {
        context = setup.context();
        simulation = setup.retain(Simulations.TYPE);
        machine = new Machine(simulation.hardware());
        pace = new Pace(setup.param("speed"), simulation.credit());
        position = setup.writeState("position", Positions.TYPE);
        temperature = setup.writeState("temperature", Temperatures.TYPE);
        outcome = setup.writeEvents("outcome", Outcomes.TYPE);
        blocks = setup.onEvent("blocks", Blocks.TYPE, this::begin).needs(outcome);
        loop = pace.unlimited() ? setup.repeat(this::advance) : setup.every(Duration.ofMillis(1), this::advance);
        loop.pause();
        whilePaused = setup.timer(this::chooseHandlers);
        if (setup.param("remote").orElse("false").asBoolean()) {
            setup.onStart(this::publish);
            setup.onEvent("halt", Halts.TYPE, halt -> halt()).priority(Halt.PRIORITY);
            setup.onCall("pause", Pauses.TYPE, Positions.TYPE, this::pause);
        }
    }

    private void halt() {
        if (machine.status() != Status.FINISHED) {
            machine.halt();
            publish();
            chooseHandlers();
        }
    }

    private void pause(PauseView request, PositionWriter reply) {
        simulation.paused(request.paused());
        chooseHandlers();
        machine.read(reply);
    }

    private void begin(BlockView block) {
        if (!context.stopping()) {
            machine.begin(block);
            advance();
        }
    }

    private void advance() {
        pace.spend(machine.run(pace.ticksDue(context.nanoTime())));
        publish();
        chooseHandlers();
    }

    private void chooseHandlers() {
        if (simulation.paused() && !machine.isHalted() && !context.stopping()) {
            blocks.pause();
            loop.pause();
            whilePaused.fireIn(PAUSED_NANOS);
        } else if (machine.status() == Status.BUSY && !context.stopping()) {
            blocks.pause();
            loop.resume();
        } else {
            loop.pause();
            blocks.resume();
        }
    }

    private void publish() {
        machine.read(temperature.claim());
        temperature.commit();
        machine.read(position.claim());
        position.commit();
        if (machine.status() == Status.FINISHED) {
            machine.read(outcome.claim());
            outcome.commit();
        } else if (machine.status() == Status.GAVE_UP) {
            LogLine line =
                    context.warn().add("line ").add(machine.block().origin().line());
            line.add(": the heater cannot reach ").add(machine.block().value(), 0);
            line.add(" C, so the print goes on without waiting").end();
        }
    }
}
