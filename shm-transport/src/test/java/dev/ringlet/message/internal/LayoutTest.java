package dev.ringlet.message.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
    private static final String MOVE = """
            Move 12..12
            0 Mode mode of SLOW FAST
            4 Point to size 8
              0 float x
              4 float y""";

    @Test
    void readsTheFirstLine() {
        assertThat(Layout.parse("Note 5..20\nanything")).isEqualTo(new Layout("Note", 5, 20, "Note 5..20\nanything"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Note", " 1..2", "Note 4", "Note a..b", "Note 1..", "Note 2..1", "Note 0..8388609"})
    void refusesAnythingElse(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Layout.parse(text))
                .withMessageContaining("message");
    }

    @Test
    void equalLayoutsHaveNoDifference() {
        assertThat(Layout.parse(MOVE).differenceFrom("a", Layout.parse(MOVE), "b"))
                .isEmpty();
    }

    @Test
    void printsBothSidesAndTheInnermostFieldThatDiffers() {
        assertThat(differenceFrom("""
                Move 24..24
                0 Mode mode of SLOW FAST
                8 Point to size 16
                  0 float x
                  8 double y""")).isEqualTo("""
                the first field that differs is to.y: sender has '4 float y' where receiver has '8 double y'
                sender:
                  Move 12..12
                  0 Mode mode of SLOW FAST
                  4 Point to size 8
                    0 float x
                    4 float y
                receiver:
                  Move 24..24
                  0 Mode mode of SLOW FAST
                  8 Point to size 16
                    0 float x
                    8 double y""");
    }

    @Test
    void namesReorderedConstantsAndRenamedOrAddedFields() {
        assertThat(differenceFrom(MOVE.replace("SLOW FAST", "FAST SLOW")))
                .startsWith("the first field that differs is mode:");
        assertThat(differenceFrom(MOVE.replace(" to ", " target ")))
                .startsWith("the first field that differs is to: sender has '4 Point to size 8' where");
        assertThat(differenceFrom(MOVE + "\n12 int id"))
                .startsWith("the first field that differs is id: sender has nothing where receiver has '12 int id'");
    }

    @Test
    void saysSoWhenOnlyTheFirstLinesDiffer() {
        assertThat(differenceFrom(MOVE.replace("Move", "Jump"))).startsWith("the names of the messages differ");
        assertThat(differenceFrom(MOVE.replace("..12", "..16"))).startsWith("the sizes of the messages differ");
    }

    private static String differenceFrom(String other) {
        return Layout.parse(MOVE)
                .differenceFrom("sender", Layout.parse(other), "receiver")
                .orElseThrow();
    }
}
