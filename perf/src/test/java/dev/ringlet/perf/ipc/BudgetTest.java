package dev.ringlet.perf.ipc;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BudgetTest {
    @Test
    void aQuickRunUsesItsTimeAndNoMoreOnFastHostsAndSlow() {
        List<Match> matches = Stream.of(Venue.values())
                .map(venue -> new Match(venue, venue.cases()))
                .toList();
        for (long start = 300_000_000; start <= 2_400_000_000L; start += 300_000_000) {
            Budget budget = new Budget(matches);
            long total = 0;
            for (Match match : matches) {
                long share = budget.share(match);
                budget.charge(match, share, share + start);
                total += share + start;
            }
            assertThat(total).isBetween(30_000_000_000L, 40_000_000_000L);
        }
    }
}
