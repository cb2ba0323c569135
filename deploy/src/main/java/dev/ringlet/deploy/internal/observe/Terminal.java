package dev.ringlet.deploy.internal.observe;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Redraws the screen in place. It leaves no mode set between frames, so any death leaves the terminal as it was. */
final class Terminal {
    private static final String HOME = "\033[H";
    private static final String CLEAR_LINE = "\033[2K";
    private static final String CLEAR_BELOW = "\033[J";
    private static final String NO_WRAP = "\033[?7l";
    private static final String WRAP = "\033[?7h";
    private static final int USUAL_ROWS = 24;

    private final Path device;

    private Terminal(Path device) {
        this.device = device;
    }

    /** Null if the output is a file, a pipe or a terminal that cannot move its cursor. */
    static @Nullable Terminal ofOutput() throws IOException {
        Path device = Files.readSymbolicLink(Path.of("/proc/self/fd/1"));
        boolean capable = !"dumb".equals(System.getenv("TERM"));
        return capable && device.toString().matches("/dev/(pts/|tty|console).*") ? new Terminal(device) : null;
    }

    /** Draws the lines that {@code frame} gives for so many rows. The cursor rests in the row below them. */
    void draw(IntFunction<List<String>> frame) throws InterruptedException {
        StringBuilder screen = new StringBuilder(HOME + NO_WRAP);
        frame.apply(rows() - 1)
                .forEach(line -> screen.append(CLEAR_LINE).append(line).append('\n'));
        System.out.print(screen.append(CLEAR_BELOW + WRAP));
        System.out.flush();
    }

    /** Asked for each frame, since the window may have been resized. */
    private int rows() throws InterruptedException {
        try {
            Process stty = new ProcessBuilder("stty", "size")
                    .redirectInput(device.toFile())
                    .start();
            String size = new String(stty.getInputStream().readAllBytes(), StandardCharsets.US_ASCII);
            return stty.waitFor() == 0 && size.matches("[1-9]\\d* \\d+\\s*")
                    ? Integer.parseInt(size.substring(0, size.indexOf(' ')))
                    : USUAL_ROWS;
        } catch (IOException noStty) {
            return USUAL_ROWS;
        }
    }
}
