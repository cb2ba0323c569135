package dev.ringlet.transport;

import static dev.ringlet.transport.Numbered.LONG;
import static dev.ringlet.transport.OtherProcess.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.message.MessageType;
import dev.ringlet.message.flyweight.Window;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Millions of messages of 8 to 1,000 bytes, from real processes, through rings that wrap thousands of times. */
@Tag("long")
class AcrossProcessesTest {
    private static final long COUNT = 2_000_000;

    private Path file;

    @BeforeEach
    void nameFile(@TempDir Path folder) {
        file = folder.resolve("channel");
    }

    @ParameterizedTest
    @CsvSource({"MESSAGE,2", "PACKET,1", "SCALAR,1"})
    void eventsArriveWholeInOrderAndNoneIsLost(ChannelKind kind, int senders) throws Exception {
        MessageType<Window, Window> type = OtherProcess.typeFor(kind);
        try (Channel channel = Channel.create(
                        file, ChannelSpec.of(kind, type).senders(senders).capacity(1024));
                OtherProcess first = new OtherProcess("send", file, kind, COUNT, 0);
                OtherProcess second = senders == 2 ? new OtherProcess("send", file, kind, COUNT, 1) : null) {
            Receiver<Window> receiver = channel.receiver(type);
            long[] next = new long[2];
            EventHandler<Window> check = message -> {
                long number = Numbered.read(message, type);
                requireEqual(number / 2, next[(int) (number % 2)]++);
            };
            while (next[0] + next[1] < senders * COUNT && receiver.receive(check, PATIENCE)) {
                receiver.poll(check, 256);
            }
            assertThat(next).containsExactly(COUNT, (senders - 1) * COUNT);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"DROP_OLDEST", "DROP_NEWEST"})
    void aLossyReceiverSeesWholeEventsAndEveryGap(Overflow overflow) throws Exception {
        ChannelSpec spec = ChannelSpec.of(ChannelKind.MESSAGE, LONG).capacity(2).receivers(overflow);
        try (Channel channel = Channel.create(file, spec);
                OtherProcess sender = new OtherProcess("send", file, ChannelKind.MESSAGE, COUNT, 0)) {
            Receiver<Window> receiver = channel.receiver(LONG);
            long[] next = {0};
            long[] handled = {0};
            EventHandler<Window> check = message -> {
                next[0] += receiver.missed();
                requireEqual(Numbered.read(message, LONG) / 2, next[0]++);
                handled[0]++;
            };
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while ((receiver.poll(check, 64) > 0 || handled[0] + channel.dropped(0) < COUNT)
                    && System.nanoTime() < deadline) {}
            assertThat(handled[0] + channel.dropped(0)).isEqualTo(COUNT);
            assertThat(handled[0]).isPositive();
        }
    }

    @Test
    void stateIsNeverTornNeverGoesBackAndEndsOnTheLastValue() throws Exception {
        try (Channel channel = Channel.create(
                        file, ChannelSpec.of(ChannelKind.STATE, LONG).capacity(2));
                OtherProcess writer = new OtherProcess("write", file, ChannelKind.STATE, COUNT)) {
            StateReader<Window> reader = channel.stateReader(LONG);
            long last = 0;
            for (long deadline = System.nanoTime() + PATIENCE.toNanos();
                    last < COUNT && System.nanoTime() < deadline; ) {
                long number = Numbered.read(reader.latest(), LONG);
                requireEqual(number, reader.version());
                requireEqual(number, Math.max(last, number));
                last = number;
            }
            assertThat(last).isEqualTo(COUNT);
        }
    }

    @Test
    void everyCallGetsItsOwnReply() throws Exception {
        try (Channel channel = Channel.create(file, ChannelSpec.call(LONG, LONG).capacity(256));
                OtherProcess server = new OtherProcess("serve", file, ChannelKind.CALL, 0)) {
            Client<Window, Window> client = channel.client(LONG, LONG, 0, PATIENCE);
            long[] replies = {0};
            ReplyHandler<Window> check = new ReplyHandler<>() {
                @Override
                public void onReply(long call, Window reply) {
                    requireEqual(call, ++replies[0]);
                    requireEqual(Numbered.read(reply, LONG), -call);
                }

                @Override
                public void onFailure(long call, Failure failure) {
                    throw new AssertionError(call + " " + failure);
                }
            };
            while (client.lastCall() < COUNT / 2) {
                // Now and then one at a time, so that slots are both reused and passed through.
                if (!client.hasRoom(1) || client.lastCall() % 10_000 < 300) {
                    while (client.awaitReply(check)) {}
                }
                Numbered.send(client, LONG, client.lastCall() + 1);
            }
            while (client.awaitReply(check)) {}
            assertThat(replies[0]).isEqualTo(COUNT / 2);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"MESSAGE", "PACKET"})
    void aStoppedSendersClaimIsLeftAloneAndADeadOnesIsRepaired(ChannelKind kind) throws Exception {
        try (Channel channel = Channel.create(file, ChannelSpec.of(kind, LONG).priorities(2))) {
            Receiver<Window> receiver = channel.receiver(LONG);
            List<Long> received = new ArrayList<>();
            EventHandler<Window> record = message -> received.add(Numbered.read(message, LONG));
            try (OtherProcess stalled = new OtherProcess("stall", file, kind, 2)) {
                assertThat(stalled.readLine()).isEqualTo("claimed");
                stalled.signal("STOP");
                assertThatThrownBy(() -> channel.sender(LONG)).hasMessageContaining("has a live owner");
                receiver.poll(record, 10);
                Numbered.send(channel.sender(LONG, 0, 1), LONG, 50);
                receiver.poll(record, 10);
                assertThat(receiver.status()).isEqualTo(Receiver.Status.EMPTY_BUT_INSERTING);
            }
            Numbered.send(channel.sender(LONG), LONG, 60);
            receiver.poll(record, 10);
            assertThat(received).containsExactly(0L, 1L, 50L, 60L);
        }
    }

    private static void requireEqual(long actual, long expected) {
        if (actual != expected) {
            throw new AssertionError("got " + actual + " in place of " + expected);
        }
    }
}
