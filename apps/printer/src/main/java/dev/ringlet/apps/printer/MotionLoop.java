package dev.ringlet.apps.printer;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Context;
import dev.ringlet.actor.LogLine;
import dev.ringlet.actor.Release;
import dev.ringlet.actor.Setup;
import dev.ringlet.apps.printer.Pace.Credit;
import dev.ringlet.apps.printer.machine.Machine;
import dev.ringlet.apps.printer.machine.Machine.Hardware;
import dev.ringlet.apps.printer.machine.Machine.Status;
import dev.ringlet.apps.printer.machine.OutcomeWriter;
import dev.ringlet.apps.printer.machine.Outcomes;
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
 */
public final class MotionLoop implements Actor {
    @Message
    record Simulation(Hardware hardware, Credit credit) {}

    private final Context context;
    private final Machine machine;
    private final Pace pace;
    private final StateWriter<PositionWriter> position;
    private final StateWriter<TemperatureWriter> temperature;
    private final EventWriter<OutcomeWriter> outcome;
    private final Release blocks;
    private final Release loop;

    public MotionLoop(Setup setup) {
        context = setup.context();
        SimulationWriter simulation = setup.retain(Simulations.TYPE);
        machine = new Machine(simulation.hardware());
        pace = new Pace(setup.param("speed"), simulation.credit());
        position = setup.writeState("position", Positions.TYPE);
        temperature = setup.writeState("temperature", Temperatures.TYPE);
        outcome = setup.writeEvents("outcome", Outcomes.TYPE);
        blocks = setup.onEvent("blocks", Blocks.TYPE, this::begin).needs(outcome);
        loop = pace.unlimited() ? setup.repeat(this::advance) : setup.every(Duration.ofMillis(1), this::advance);
        loop.pause();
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
        if (machine.status() == Status.BUSY && !context.stopping()) {
            blocks.pause();
            loop.resume();
        } else {
            loop.pause();
            blocks.resume();
        }
    }

    private void publish() {
        machine.read(position.claim());
        position.commit();
        machine.read(temperature.claim());
        temperature.commit();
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
