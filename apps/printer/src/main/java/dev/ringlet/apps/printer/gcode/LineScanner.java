package dev.ringlet.apps.printer.gcode;

import dev.ringlet.message.Max;
import dev.ringlet.message.Message;
import dev.ringlet.transport.EventWriter;

/** Cuts a file into lines of code. It can stop anywhere in a line, so no comment is too long for one handler call. */
public final class LineScanner {
    private static final int CHARACTERS_PER_STEP = 4096;
    private static final int DOS_END_OF_FILE = 0x1A;

    /** How far the scanner has come, and the code that it has of the line in hand. */
    @Message
    public record Bookmark(
            long offset,
            long linesEnded,
            boolean afterReturn,
            Within within,
            boolean cut,
            @Max(Line.MAX_LENGTH) char[] code) {}

    public enum Within {
        CODE,
        PARENTHESES,
        COMMENT
    }

    private final GcodeFile file;
    private final BookmarkWriter mark;
    private final StringBuilder scratch = new StringBuilder(Line.MAX_LENGTH);

    public LineScanner(GcodeFile file, BookmarkWriter mark) {
        this.file = file;
        this.mark = mark;
    }

    /** The number of the line in hand. */
    public long line() {
        return mark.linesEnded() + 1;
    }

    /**
     * Reads a little further and sends at most one line.
     *
     * @return false once it has sent the end of the job
     * @throws GcodeException if the file is not text
     */
    public boolean step(EventWriter<LineWriter> out) {
        file.seek(mark.offset());
        boolean sent = false;
        for (int i = 0; i < CHARACTERS_PER_STEP && !sent; i++) {
            int character = file.read();
            if (character == GcodeFile.END && mark.codeCount() == 0) {
                send(out, Line.Kind.END);
                return false;
            }
            if (character == GcodeFile.END || character == '\r' || (character == '\n' && !mark.afterReturn())) {
                sent = endLine(out);
            } else {
                take((char) character);
            }
            mark.afterReturn(character == '\r');
        }
        mark.offset(file.offset());
        return true;
    }

    private void take(char character) {
        switch (mark.within()) {
            case CODE -> takeCode(character);
            case PARENTHESES -> mark.within(character == ')' ? Within.CODE : Within.PARENTHESES);
            case COMMENT -> {}
        }
    }

    private void takeCode(char character) {
        if (character == ';') {
            mark.within(Within.COMMENT);
        } else if (character == '(') {
            mark.within(Within.PARENTHESES);
            space();
        } else if (isBlank(character)) {
            space();
        } else if (Character.isISOControl(character)) {
            throw new GcodeException("this is not a text file (it has the control character " + (int) character
                    + "); export plain G-code from the slicer, not binary G-code, a model or an archive");
        } else if (mark.codeCount() < Line.MAX_LENGTH) {
            mark.addCode(character);
        } else {
            mark.cut(true);
        }
    }

    /** Whatever an editor does not show is blank: a byte-order mark too, wherever joining two files has left it. */
    private static boolean isBlank(char character) {
        return Character.isWhitespace(character)
                || Character.isSpaceChar(character)
                || Character.getType(character) == Character.FORMAT
                || character == DOS_END_OF_FILE;
    }

    private void space() {
        if (mark.codeCount() > 0 && mark.codeCount() < Line.MAX_LENGTH && !endsInSpace()) {
            mark.addCode(' ');
        }
    }

    private boolean endsInSpace() {
        return mark.codeCount() > 0 && mark.code(mark.codeCount() - 1) == ' ';
    }

    private boolean endLine(EventWriter<LineWriter> out) {
        boolean hasCode = mark.codeCount() > 0;
        if (hasCode) {
            send(out, mark.cut() ? Line.Kind.CUT : Line.Kind.WHOLE);
        }
        mark.linesEnded(line()).within(Within.CODE).cut(false).codeCount(0);
        return hasCode;
    }

    private void send(EventWriter<LineWriter> out, Line.Kind kind) {
        int length = mark.codeCount() - (endsInSpace() ? 1 : 0);
        scratch.setLength(0);
        for (int i = 0; i < length; i++) {
            scratch.append(mark.code(i));
        }
        out.claim().kind(kind).code(scratch).origin().line(line()).percent(file.percentRead());
        out.commit();
    }
}
