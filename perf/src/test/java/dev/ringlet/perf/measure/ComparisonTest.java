package dev.ringlet.perf.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ComparisonTest {
    @Test
    void theMedianIsOfEachRoundsRatioHoweverTheHostChangesSpeed() {
        Comparison row = Comparison.ofRounds(
                "rtt", new double[] {90, 400, 70, 150, 600}, "peer", new double[] {100, 500, 100, 100, 1000});
        assertThat(row).isEqualTo(new Comparison("rtt", 400, "peer", 500, 0.7, 0.9));
        assertThat(row.ratio()).isEqualTo(0.8);
    }

    @Test
    void aMissingRoundIsAnError() {
        assertThatThrownBy(() -> Comparison.ofRounds("rtt", new double[2], "peer", new double[1]))
                .hasMessageContaining("2 rounds");
    }

    @Test
    void receiversCatchLossAndTearing() {
        long first = Token.next(0, Token.ANSWER);
        long third = Token.next(Token.next(first, 0), 0);
        assertThatThrownBy(() -> Token.requireNext(first, third)).hasMessage("message 3 followed 1");
        assertThatThrownBy(() -> Token.checked(first, Token.second(third), Token.third(first)))
                .hasMessageContaining("torn");
    }
}
