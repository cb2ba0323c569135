package dev.ringlet.transport;

import static dev.ringlet.transport.Numbered.SHORT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ringlet.message.Bytes;
import dev.ringlet.message.BytesView;
import dev.ringlet.message.BytesWriter;
import dev.ringlet.message.MessageType;
import dev.ringlet.message.flyweight.Window;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.agrona.DirectBuffer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChannelTest {
    private static final Duration BRIEF = Duration.ofMillis(5);

    @TempDir
    Path folder;

    private final List<Long> received = new ArrayList<>();
    private final List<String> outcomes = new ArrayList<>();
    private Channel channel;

    private final ReplyHandler<Window> recorder = new ReplyHandler<>() {
        @Override
        public void onReply(long call, Window reply) {
            outcomes.add(call + "=" + reply.getLong(0));
        }

        @Override
        public void onFailure(long call, Failure failure) {
            outcomes.add(call + " " + failure);
        }
    };

    private void create(ChannelSpec spec) {
        channel = Channel.create(folder.resolve("channel"), spec);
    }

    private void record(Window message) {
        received.add(message.getLong(0));
    }

    @AfterEach
    void leavesNothing() throws IOException {
        if (channel != null) {
            channel.close();
        }
        Channel.delete(folder.resolve("channel"));
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @EnumSource(names = {"MESSAGE", "PACKET", "SCALAR"})
    void fullAndEmptyTellWhetherTheOtherSideIsAtWork(ChannelKind kind) {
        create(ChannelSpec.of(kind, Numbered.WORD).capacity(4));
        Sender<Window> sender = channel.sender(Numbered.WORD);
        Receiver<Window> receiver = channel.receiver(Numbered.WORD);
        assertThat(receiver.status()).isEqualTo(Receiver.Status.EMPTY);
        sender.claim();
        assertThat(receiver.status()).isEqualTo(Receiver.Status.EMPTY_BUT_INSERTING);
        sender.abort();
        assertThat(receiver.status()).isEqualTo(Receiver.Status.EMPTY);

        while (sender.status() == Sender.Status.READY) {
            Numbered.send(sender, Numbered.WORD, 1);
        }
        assertThat(receiver.status()).isEqualTo(Receiver.Status.READY);
        assertThat(sender.status()).isEqualTo(Sender.Status.FULL);
        List<Sender.Status> whileReading = new ArrayList<>();
        receiver.poll(message -> whileReading.add(sender.status()), 100);
        assertThat(whileReading).isNotEmpty().containsOnly(Sender.Status.FULL_BUT_READING);
        assertThat(sender.status()).isEqualTo(Sender.Status.READY);
        assertThat(receiver.status()).isEqualTo(Receiver.Status.EMPTY);
    }

    @Test
    void bulkTrafficNeverTakesTheRoomOfAnotherPriorityOrSender() {
        create(ChannelSpec.of(ChannelKind.MESSAGE, SHORT)
                .senders(2)
                .priorities(2)
                .capacity(8));
        Sender<Window> bulk = channel.sender(SHORT, 0, 0);
        while (bulk.hasRoom(1)) {
            Numbered.send(bulk, SHORT, 1);
        }
        assertThatThrownBy(bulk::claim).hasMessageContaining("is full").hasMessageContaining("tryClaim");
        Numbered.send(channel.sender(SHORT, 1, 0), SHORT, 2);
        Numbered.send(channel.sender(SHORT, 0, 1), SHORT, 911);
        channel.receiver(SHORT).poll(this::record, 4);
        assertThat(received).containsExactly(911L, 1L, 2L, 1L);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4, 8})
    void scalarsOfEveryWidthArePackedAndArriveInOrder(int width) throws IOException {
        MessageType<Window, Window> type = Numbered.type("Scalar " + width + ".." + width);
        create(ChannelSpec.of(ChannelKind.SCALAR, type).capacity(1 << 14));
        assertThat(Files.size(folder.resolve("channel"))).isLessThan(width * (1L << 14) * 5 / 4);
        Sender<Window> sender = channel.sender(type);
        Receiver<Window> receiver = channel.receiver(type);
        int[] next = {0};
        for (int i = 0; i < 50_000; i++) {
            sender.claim().putByte(width - 1, (byte) i);
            sender.commit();
            if (!sender.hasRoom(1) || i == 49_999) {
                receiver.poll(
                        value -> assertThat(value.getByte(width - 1)).isEqualTo((byte) next[0]++), Integer.MAX_VALUE);
            }
        }
        assertThat(next[0]).isEqualTo(50_000);
    }

    @Test
    void aClaimStartsAtZeroOnEveryLap() {
        MessageType<Window, Window> type = Numbered.type("Odd 13..13");
        create(ChannelSpec.of(ChannelKind.PACKET, type).capacity(2));
        Sender<Window> sender = channel.sender(type);
        Receiver<Window> receiver = channel.receiver(type);
        for (int i = 0; i < 600; i++) {
            Window message = sender.claim();
            for (int offset = 0; offset < 13; offset++) {
                assertThat(message.getByte(offset)).isZero();
                message.putByte(offset, (byte) -1);
            }
            sender.commit();
            assertThat(receiver.poll(this::record, 2)).isOne();
        }
    }

    @Test
    void blockingCallsGiveUpInTimeAndHeedInterrupts() throws InterruptedException {
        create(ChannelSpec.of(ChannelKind.PACKET, SHORT).capacity(2));
        Sender<Window> sender = channel.sender(SHORT);
        Receiver<Window> receiver = channel.receiver(SHORT);
        assertThat(receiver.receive(this::record, BRIEF)).isFalse();
        Numbered.send(sender, SHORT, 1);
        Numbered.send(sender, SHORT, 2);
        assertThat(sender.awaitRoom(BRIEF)).isFalse();
        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> sender.awaitRoom(Duration.ofDays(1 << 30))).isInstanceOf(InterruptedException.class);
        assertThat(receiver.receive(this::record, BRIEF)).isTrue();
        assertThat(sender.awaitRoom(BRIEF)).isTrue();
    }

    @Test
    void stateStartsAtZeroAndTellsItsVersionAndAge() {
        create(ChannelSpec.of(ChannelKind.STATE, SHORT));
        StateReader<Window> reader = channel.stateReader(SHORT);
        assertThat(reader.latest().getLong(0)).isZero();
        assertThat(reader.version()).isZero();
        assertThat(reader.ageNanos()).isEqualTo(Long.MAX_VALUE);
        StateWriter<Window> writer = channel.stateWriter(SHORT);
        long before = 0;
        for (int i = 1; i <= 11; i++) {
            before = System.nanoTime();
            Numbered.write(writer.claim(), SHORT, i);
            writer.commit();
        }
        assertThat(Numbered.read(reader.latest(), SHORT)).isEqualTo(11);
        assertThat(reader.version()).isEqualTo(11);
        assertThat(reader.ageNanos()).isBetween(0L, System.nanoTime() - before);
    }

    @Test
    void aCallTimesOutOrFailsAndALateReplyIsDiscarded() throws InterruptedException {
        create(ChannelSpec.call(SHORT, SHORT).capacity(2));
        Client<Window, Window> client = channel.client(SHORT, SHORT, 0, BRIEF);
        Server<Window, Window> server = channel.server(SHORT, SHORT);
        assertThat(client.awaitReply(recorder)).isFalse();
        Numbered.send(client, SHORT, 10);
        assertThat(client.awaitReply(recorder)).isTrue();
        Numbered.send(client, SHORT, 20);
        assertThat(client.hasRoom(1)).as("room while the responder has both").isFalse();

        assertThat(server.poll((request, reply) -> reply.putLong(0, request.getLong(0) + 1)))
                .isTrue();
        assertThatThrownBy(() -> server.poll((request, reply) -> reply.putLong(99, 0)))
                .isInstanceOf(IndexOutOfBoundsException.class);
        Numbered.send(client, SHORT, 30);
        assertThat(server.receive((request, reply) -> reply.putLong(0, request.getLong(0) + 1), BRIEF))
                .isTrue();
        assertThat(server.receive((request, reply) -> {}, BRIEF)).isFalse();
        while (client.poll(recorder)) {}
        assertThat(outcomes).containsExactly("1 TIMED_OUT", "2 HANDLER_FAILED", "3=31");
    }

    @Test
    void aViewKeptPastItsHandlerThrowsEvenAfterTheChannelIsGone() {
        MessageType<BytesView, BytesWriter> bytes = Bytes.upTo(64);
        create(ChannelSpec.of(ChannelKind.MESSAGE, bytes));
        Sender<BytesWriter> sender = channel.sender(bytes);
        Receiver<BytesView> receiver = channel.receiver(bytes);
        BytesWriter writer = sender.claim();
        writer.resize(8).putLong(0, 7);
        sender.commit();
        List<BytesView> views = new ArrayList<>();
        List<DirectBuffer> buffers = new ArrayList<>();
        receiver.poll(
                view -> assertThat(views.add(view) && buffers.add(view.buffer()))
                        .isTrue(),
                1);
        channel.close();
        System.gc();

        assertThatThrownBy(() -> writer.resize(8)).hasMessageContaining("a writer until commit");
        assertThatThrownBy(() -> views.get(0).buffer()).hasMessageContaining("until its handler returns");
        assertThatThrownBy(() -> buffers.get(0).getLong(0)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(sender::claim).hasMessageContaining("is closed");
        assertThatThrownBy(() -> receiver.poll(view -> {}, 1)).hasMessageContaining("is closed");
    }

    @Test
    void anotherTypeIsRefusedDownToTheField() {
        create(ChannelSpec.of(ChannelKind.PACKET, Numbered.type("Reading 16..16\n0 long time\n8 double celsius")));
        assertThatThrownBy(() -> channel.receiver(Numbered.type("Reading 16..16\n0 long time\n8 double kelvin")))
                .isInstanceOf(ChannelException.class)
                .hasMessageContainingAll("the channel", "celsius", "this program", "kelvin");
    }

    @Test
    void misuseIsNamed() throws IOException {
        create(ChannelSpec.of(ChannelKind.PACKET, SHORT));
        Path file = folder.resolve("channel");
        assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        Sender<Window> sender = channel.sender(SHORT);
        assertThatThrownBy(sender::commit).hasMessageContaining("no claim to commit");
        sender.claim();
        assertThatThrownBy(sender::claim).hasMessageContaining("still has a claim open");
        assertThatThrownBy(() -> channel.sender(SHORT)).hasMessageContaining("has a live owner");
        assertThatThrownBy(() -> channel.sender(SHORT, 1, 0)).hasMessageContaining("has no sender 1");
        assertThatThrownBy(() -> channel.stateReader(SHORT)).hasMessageContaining("is a packet channel");
        assertThatThrownBy(() -> channel.backlog(1)).hasMessageContaining("has no receiver 1");
        assertThatThrownBy(() -> create(ChannelSpec.of(ChannelKind.PACKET, SHORT)))
                .hasMessageContaining("exists already");
        assertThatThrownBy(() -> create(ChannelSpec.of(ChannelKind.SCALAR, SHORT)))
                .hasMessageContaining("1, 2, 4 or 8 bytes");
        assertThatThrownBy(() -> create(
                        ChannelSpec.of(ChannelKind.PACKET, Bytes.upTo(1 << 20)).capacity(1 << 20)))
                .hasMessageContaining("lower its capacity");
        assertThatThrownBy(() -> Channel.open(folder.resolve("none"))).hasMessageContaining("does not exist");
    }
}
