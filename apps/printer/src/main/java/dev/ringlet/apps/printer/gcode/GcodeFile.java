package dev.ringlet.apps.printer.gcode;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The characters of a file in UTF-8 or UTF-16. Unlike a {@code Reader} it knows the byte offset of each one, so a
 * successor can carry on from there, and it allocates nothing.
 */
public final class GcodeFile implements Closeable {
    static final int END = -1;

    private static final int NO_BREAK_SPACE = 0xA0;
    private static final int REPLACEMENT = 0xFFFD;

    private enum Encoding {
        UTF_8,
        UTF_16LE,
        UTF_16BE
    }

    private final Path path;
    private final byte[] buffer = new byte[8192];
    private @Nullable RandomAccessFile file;
    private Encoding encoding = Encoding.UTF_8;
    private long size;
    private long bufferStart;
    private long bufferEnd;
    private long offset;

    public GcodeFile(Path path) {
        this.path = path;
    }

    public void open() throws IOException {
        file = new RandomAccessFile(path.toFile(), "r");
        size = file.length();
        encoding = detect(byteAt(0), byteAt(1));
    }

    /** UTF-16 starts with a byte-order mark, or else with an ASCII character, half of which is zero. */
    private static Encoding detect(int first, int second) {
        if ((first == 0xFF && second == 0xFE) || (first > 0 && second == 0)) {
            return Encoding.UTF_16LE;
        }
        if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) {
            return Encoding.UTF_16BE;
        }
        return Encoding.UTF_8;
    }

    void seek(long to) {
        offset = to;
    }

    long offset() {
        return offset;
    }

    double percentRead() {
        return offset >= size ? 100 : 100.0 * offset / size;
    }

    /** The next character, or {@link #END}. */
    int read() {
        int first = byteAt(offset);
        if (first == END) {
            return END;
        }
        offset++;
        return switch (encoding) {
            case UTF_8 -> first < 0x80 ? first : decode(first);
            case UTF_16LE -> join(byteAt(offset++), first);
            case UTF_16BE -> join(first, byteAt(offset++));
        };
    }

    private static int join(int high, int low) {
        return high == END || low == END ? END : high << 8 | low;
    }

    /** Decodes two or three bytes. Of the legacy code pages only the no-break space matters, as all agree on it. */
    private int decode(int lead) {
        int following = lead >> 5 == 0b110 ? 1 : lead >> 4 == 0b1110 ? 2 : 0;
        if (following == 0) {
            return lead == NO_BREAK_SPACE ? lead : REPLACEMENT;
        }
        int character = lead & (0x3F >> following);
        for (int i = 0; i < following; i++) {
            int next = byteAt(offset + i);
            if (next >> 6 != 0b10) {
                return REPLACEMENT;
            }
            character = character << 6 | (next & 0x3F);
        }
        offset += following;
        return character < NO_BREAK_SPACE ? REPLACEMENT : character;
    }

    private int byteAt(long position) {
        if (position < bufferStart || position >= bufferEnd) {
            fill(position);
        }
        return position < bufferEnd ? buffer[(int) (position - bufferStart)] & 0xFF : END;
    }

    private void fill(long position) {
        Objects.requireNonNull(file, "the file is not open");
        try {
            file.seek(position);
            bufferStart = position;
            bufferEnd = position + Math.max(0, file.read(buffer));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}
