package dev.ringlet.deploy.internal.document;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Reads a file in any of the encodings that YAML allows, with any line ending. */
final class TextFile {
    static final int MAX_BYTES = 8 << 20;

    private TextFile() {}

    static String read(Path file) {
        byte[] bytes = bytes(file);
        Charset charset = charset(bytes);
        CharBuffer chars = CharBuffer.allocate(bytes.length);
        boolean undecodable =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
        String text = chars.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
        if (undecodable) {
            throw new Place(file.toString(), lineAt(text, text.length()))
                    .unreadable("this line is not " + charset + " text", "save the file as UTF-8");
        }
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** The line of the code point that has {@code index} others before it. */
    static int lineAt(String text, int index) {
        return 1 + (int) text.codePoints().limit(index).filter(c -> c == '\n').count();
    }

    private static byte[] bytes(Path file) {
        Place whole = new Place(file.toString(), 0);
        if (Files.isDirectory(file)) {
            throw whole.unreadable("this is a directory", "name the deployment's YAML file");
        }
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MAX_BYTES + 1);
            if (bytes.length > MAX_BYTES) {
                throw whole.unreadable(
                        "the file is larger than " + (MAX_BYTES >> 20) + " MiB",
                        "check that it is the deployment, and pass bulk data by path");
            }
            return bytes;
        } catch (NoSuchFileException e) {
            throw whole.unreadable("there is no such file", "check the path");
        } catch (AccessDeniedException e) {
            throw whole.unreadable("you may not read this file", "check its permissions");
        } catch (IOException e) {
            throw whole.unreadable("the file cannot be read (" + e.getMessage() + ")", "check the path");
        }
    }

    /** A file starts with a byte-order mark or an ASCII character, and either gives the encoding away. */
    private static Charset charset(byte[] bytes) {
        int head = bytes.length < Integer.BYTES ? -1 : ByteBuffer.wrap(bytes).getInt();
        if (head >>> 16 == 0) {
            return Charset.forName("UTF-32BE");
        } else if ((head & 0xFFFF) == 0) {
            return Charset.forName("UTF-32LE");
        } else if (head >>> 16 == 0xFEFF || head >>> 24 == 0) {
            return StandardCharsets.UTF_16BE;
        } else if (head >>> 16 == 0xFFFE || (head & 0xFF0000) == 0) {
            return StandardCharsets.UTF_16LE;
        }
        return StandardCharsets.UTF_8;
    }
}
