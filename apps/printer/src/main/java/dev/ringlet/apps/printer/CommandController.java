package dev.ringlet.apps.printer;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Context;
import dev.ringlet.actor.Release;
import dev.ringlet.actor.Setup;
import dev.ringlet.apps.printer.gcode.CommandView;
import dev.ringlet.apps.printer.gcode.Commands;
import dev.ringlet.apps.printer.gcode.GcodeException;
import dev.ringlet.apps.printer.motion.BlockWriter;
import dev.ringlet.apps.printer.motion.Blocks;
import dev.ringlet.apps.printer.motion.Interpreter;
import dev.ringlet.apps.printer.motion.Jobs;
import dev.ringlet.transport.EventWriter;

/** Executes commands in order, as planned blocks. While it cuts an arc into chords, the next command waits. */
public final class CommandController implements Actor {
    private final Context context;
    private final String source;
    private final Interpreter interpreter;
    private final Release commands;
    private final Release chords;

    public CommandController(Setup setup) {
        context = setup.context();
        source = setup.param("source").asString();
        EventWriter<BlockWriter> blocks = setup.writeEvents("blocks", Blocks.TYPE);
        interpreter = new Interpreter(setup.retain(Jobs.TYPE), blocks);
        commands = setup.onEvent("commands", Commands.TYPE, this::execute).needs(blocks, Interpreter.MAX_BLOCKS);
        chords = setup.repeat(this::nextChord).needs(blocks, Interpreter.MAX_BLOCKS);
        chords.pause();
    }

    private void execute(CommandView command) {
        if (context.stopping()) {
            return;
        }
        try {
            interpreter.execute(command);
        } catch (GcodeException e) {
            context.failRun(e.at(source, command.origin().line()));
        }
        if (interpreter.inArc()) {
            commands.pause();
            chords.resume();
        }
    }

    private void nextChord() {
        interpreter.nextChord();
        if (!interpreter.inArc() || context.stopping()) {
            chords.pause();
            commands.resume();
        }
    }
}
