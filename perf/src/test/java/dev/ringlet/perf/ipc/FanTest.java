package dev.ringlet.perf.ipc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.ringlet.perf.ipc.Traffic.Shape;
import dev.ringlet.perf.measure.Token;
import org.junit.jupiter.api.Test;

class FanTest {
    private final Fan fan = new Fan();

    private static long token(int sequence, long flags) {
        return sequence * Token.STEP + flags;
    }

    @Test
    void anAnswerWaitsForWhatItOvertookAndThenForEveryReceiver() {
        fan.prepare(Shape.FAN_IN);
        assertThat(fan.completes(0, token(3, Token.ANSWER))).isFalse();
        assertThat(fan.completes(0, token(1, 0))).isFalse();
        assertThat(fan.completes(0, token(2, 0))).isTrue();
        assertThat(fan.asked()).isEqualTo(token(3, Token.ANSWER));

        fan.prepare(Shape.FAN_OUT);
        for (int receiver = 0; receiver < Fan.WIDTH; receiver++) {
            assertThat(fan.completes(receiver, token(4, Token.ANSWER))).isEqualTo(receiver == Fan.WIDTH - 1);
        }
    }

    @Test
    void aGapOnOnePathIsNoticed() {
        fan.prepare(Shape.FAN_IN);
        assertThatIllegalStateException().isThrownBy(() -> fan.completes(0, token(1 + Fan.WIDTH, 0)));
        fan.prepare(Shape.FAN_OUT);
        assertThatIllegalStateException().isThrownBy(() -> fan.completes(1, token(2, 0)));
    }
}
