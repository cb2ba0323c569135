package dev.ringlet.apps.printer;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Context;
import dev.ringlet.actor.Setup;
import dev.ringlet.apps.printer.gcode.CommandWriter;
import dev.ringlet.apps.printer.gcode.Commands;
import dev.ringlet.apps.printer.gcode.GcodeException;
import dev.ringlet.apps.printer.gcode.LineView;
import dev.ringlet.apps.printer.gcode.Lines;
import dev.ringlet.apps.printer.gcode.Parser;
import dev.ringlet.transport.EventWriter;

/** Turns each line into a command, written straight into the channel. A malformed line fails the run. */
public final class CommandParser implements Actor {
    private final Context context;
    private final String source;
    private final EventWriter<CommandWriter> commands;
    private final Parser parser = new Parser();

    public CommandParser(Setup setup) {
        context = setup.context();
        source = setup.param("source").asString();
        commands = setup.writeEvents("commands", Commands.TYPE);
        setup.onEvent("lines", Lines.TYPE, this::parse).needs(commands);
    }

    private void parse(LineView line) {
        if (context.stopping()) {
            return;
        }
        try {
            parser.parse(line, commands.claim());
            commands.commit();
        } catch (GcodeException e) {
            commands.abort();
            context.failRun(e.at(source, line.origin().line()));
        }
    }
}
