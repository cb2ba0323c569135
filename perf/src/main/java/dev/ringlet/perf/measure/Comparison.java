package dev.ringlet.perf.measure;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Ringlet beside one peer: both values from the round with the median ratio, and the quartiles of the ratio. */
public record Comparison(
        String metric, double value, String peer, double peerValue, double ratioLow, double ratioHigh) {
    /** Compares round by round, since the host can change speed between rounds but seldom within one. */
    public static Comparison ofRounds(String metric, double[] values, String peer, double[] peerValues) {
        if (values.length == 0 || values.length != peerValues.length) {
            throw new IllegalArgumentException(
                    metric + " has " + values.length + " rounds, and " + peerValues.length + " of " + peer);
        }
        List<Comparison> rounds = IntStream.range(0, values.length)
                .mapToObj(i -> ofTotals(metric, values[i], peer, peerValues[i]))
                .sorted(Comparator.comparingDouble(Comparison::ratio))
                .toList();
        int last = rounds.size() - 1;
        Comparison median = rounds.get(last / 2);
        return new Comparison(
                metric,
                median.value,
                peer,
                median.peerValue,
                rounds.get(last / 4).ratio(),
                rounds.get(last - last / 4).ratio());
    }

    public static Comparison ofTotals(String metric, double value, String peer, double peerValue) {
        return new Comparison(metric, value, peer, peerValue, value / peerValue, value / peerValue);
    }

    public double ratio() {
        return value / peerValue;
    }
}
