package dev.ringlet.apps.printer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.apps.printer.gcode.Command;
import dev.ringlet.apps.printer.gcode.Command.Argument;
import dev.ringlet.apps.printer.gcode.CommandWriter;
import dev.ringlet.apps.printer.gcode.Commands;
import dev.ringlet.apps.printer.gcode.GcodeException;
import dev.ringlet.apps.printer.gcode.Line;
import dev.ringlet.apps.printer.gcode.Lines;
import dev.ringlet.apps.printer.gcode.Parser;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParserTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            G1 X10 Y-2.5 E.095   | MOVE X10.0 Y-2.5 E0.095
            g01 x+1. e-.5        | MOVE X1.0 E-0.5
            G1X1E5               | MOVE X1.0 E5.0
            G 1 X 10             | MOVE X10.0
            N42 G0 Z3*71         | MOVE Z3.0
            N7G1 X F600 *5       | MOVE X F600.0
            G28 XY               | HOME X Y
            G28X0 Z              | HOME X0.0 Z
            M109 S205 T0         | AWAIT_HOTEND S205.0 T0.0
            """)
    void readsWords(String line, String expected) {
        Command command = parse(Line.Kind.WHOLE, line);
        StringBuilder read = new StringBuilder(command.code().name());
        for (Argument word : command.words()) {
            read.append(' ').append(word.letter()).append(word.valued() ? Double.toString(word.value()) : "");
        }
        assertThat(read).hasToString(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "T0",
                "M117 Layer 1.2.3 of *many*",
                "M862.3 P \"MK3S\"",
                "G92.1",
                "M109_SOAK TEMP=60",
                "GET_POSITION",
                "NOZZLE_WIPE",
                "PRINT_START BED=60",
                "G4294967297 X1",
                "N5",
                "%"
            })
    void leavesOtherCommandsUnread(String line) {
        Command command = parse(Line.Kind.WHOLE, line);
        assertThat(command.code().name()).isEqualTo("UNKNOWN");
        assertThat(command.words()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"X1.2.3", "X1,5", "X-", "X.", "X--5", "X5-", "X1O", "Xabc", "XNaN", "X{max}", "X2*3+1", "7"})
    void quotesAMalformedNumber(String word) {
        assertThatThrownBy(() -> parse(Line.Kind.WHOLE, "G1 Y1 " + word + " F600"))
                .isInstanceOf(GcodeException.class)
                .hasMessageStartingWith("malformed number '" + word + "' in 'G1 Y1 " + word + " F600'");
    }

    @ParameterizedTest
    @CsvSource({"G1 X1000000000, too large", "G1 X1e-3 E2, has E twice", "G90 G1 X5, two commands"})
    void refusesWhatItWouldHaveToGuess(String line, String reason) {
        assertThatThrownBy(() -> parse(Line.Kind.WHOLE, line))
                .isInstanceOf(GcodeException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void onlyAKnownCommandCanBeTooLong() {
        assertThat(parse(Line.Kind.CUT, "EXCLUDE_OBJECT_DEFINE POLYGON=[[1,").words())
                .isEmpty();
        assertThatThrownBy(() -> parse(Line.Kind.CUT, "G1 X1.000")).hasMessageContaining("longer than 256");
    }

    private static Command parse(Line.Kind kind, String line) {
        CommandWriter command = Memory.zeroed(Commands.TYPE);
        new Parser().parse(Memory.zeroed(Lines.TYPE).kind(kind).code(line), command);
        return command.toRecord();
    }
}
