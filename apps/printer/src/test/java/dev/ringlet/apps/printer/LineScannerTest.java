package dev.ringlet.apps.printer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.apps.printer.gcode.BookmarkWriter;
import dev.ringlet.apps.printer.gcode.Bookmarks;
import dev.ringlet.apps.printer.gcode.GcodeException;
import dev.ringlet.apps.printer.gcode.GcodeFile;
import dev.ringlet.apps.printer.gcode.Line;
import dev.ringlet.apps.printer.gcode.LineScanner;
import dev.ringlet.apps.printer.gcode.LineWriter;
import dev.ringlet.apps.printer.gcode.Lines;
import dev.ringlet.transport.EventWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LineScannerTest {
    private static final String BOM = "\uFEFF";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsEachEncodingAndLineEndWithOrWithoutAMark(String charset) throws IOException {
        for (String mark : List.of("", BOM)) {
            for (String end : List.of("\n", "\r\n", "\r")) {
                String text = mark + String.join(end, "G28", "", "; 210 °C", "M117 Grüße €", "G1 X1");
                assertThat(numbered(text.getBytes(charset))).containsExactly("1 G28", "4 M117 Grüße €", "5 G1 X1");
            }
        }
    }

    @Test
    void dropsCommentsAndSpareBlanks() throws IOException {
        String text = " \tG1   X1(a; b)Y2 ; (c\nG1\u00A0X2 (unclosed\n" + BOM + "G28\n\u001A";
        assertThat(numbered(text.getBytes(UTF_8))).containsExactly("1 G1 X1 Y2", "2 G1 X2", "3 G28");
    }

    @Test
    void commentsMayHoldAnyBytesAndAnyNumberOfThem() throws IOException {
        String text = "G28 ; é\nG1 (à) X1 ;" + "°\0".repeat(50_000) + "\nG1 X2";
        assertThat(numbered(text.getBytes(ISO_8859_1))).containsExactly("1 G28", "2 G1 X1", "3 G1 X2");
    }

    @Test
    void marksCodeThatIsTooLong() throws IOException {
        String longest = "€".repeat(Line.MAX_LENGTH);
        assertThat(scan((longest + "  \n" + longest + "€\nG28").getBytes(UTF_8)))
                .extracting(Line::kind)
                .containsExactly(Line.Kind.WHOLE, Line.Kind.CUT, Line.Kind.WHOLE, Line.Kind.END);
    }

    @Test
    void anEmptyFileOnlyEnds() throws IOException {
        assertThat(scan(new byte[0])).extracting(Line::kind).containsExactly(Line.Kind.END);
    }

    @Test
    void refusesBinaryGcode() {
        assertThatThrownBy(() -> scan(new byte[] {'G', 'C', 'D', 'E', 1, 0, 0, 0}))
                .isInstanceOf(GcodeException.class)
                .hasMessageContaining("not a text file");
    }

    private List<String> numbered(byte[] content) throws IOException {
        return scan(content).stream()
                .filter(line -> line.kind() != Line.Kind.END)
                .map(line -> line.origin().line() + " " + line.code())
                .toList();
    }

    /** Takes each step with a new scanner, as if the host were restarted every time. */
    private List<Line> scan(byte[] content) throws IOException {
        Path path = Files.write(folder.resolve("job.gcode"), content);
        List<Line> lines = new ArrayList<>();
        EventWriter<LineWriter> out = Memory.wire(Lines.TYPE, line -> lines.add(line.toRecord()));
        BookmarkWriter mark = Memory.zeroed(Bookmarks.TYPE);
        while (true) {
            try (GcodeFile file = new GcodeFile(path)) {
                file.open();
                if (!new LineScanner(file, mark).step(out)) {
                    return lines;
                }
            }
        }
    }
}
