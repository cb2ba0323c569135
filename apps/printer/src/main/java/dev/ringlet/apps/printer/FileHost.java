package dev.ringlet.apps.printer;

import dev.ringlet.actor.Actor;
import dev.ringlet.actor.Context;
import dev.ringlet.actor.Param;
import dev.ringlet.actor.Release;
import dev.ringlet.actor.Setup;
import dev.ringlet.apps.printer.gcode.Bookmarks;
import dev.ringlet.apps.printer.gcode.GcodeException;
import dev.ringlet.apps.printer.gcode.GcodeFile;
import dev.ringlet.apps.printer.gcode.LineScanner;
import dev.ringlet.apps.printer.gcode.LineWriter;
import dev.ringlet.apps.printer.gcode.Lines;
import dev.ringlet.transport.EventWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Sends the lines of a G-code file, as fast as the printer takes them. */
public final class FileHost implements Actor {
    private final Context context;
    private final String source;
    private final GcodeFile file;
    private final LineScanner scanner;
    private final EventWriter<LineWriter> lines;
    private final Release reading;

    public FileHost(Setup setup) {
        context = setup.context();
        source = setup.param("file").asString();
        file = new GcodeFile(readable(setup.param("file")));
        scanner = new LineScanner(file, setup.retain(Bookmarks.TYPE));
        lines = setup.writeEvents("lines", Lines.TYPE);
        reading = setup.repeat(this::read).needs(lines);
    }

    private static Path readable(Param file) {
        Path path = file.asPath();
        if (!Files.exists(path)) {
            throw file.invalid("there is no " + path + ", so name a G-code file that exists");
        }
        if (!Files.isRegularFile(path)) {
            throw file.invalid("name a G-code file, not a folder, pipe or device");
        }
        if (!Files.isReadable(path)) {
            throw file.invalid("get permission to read " + path);
        }
        return path;
    }

    @Override
    public void open() throws IOException {
        file.open();
    }

    private void read() {
        try {
            if (!scanner.step(lines)) {
                reading.pause();
            }
        } catch (GcodeException e) {
            context.failRun(e.at(source, scanner.line()));
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
