package dev.ringlet.runtime.internal.worker;

import dev.ringlet.message.MessageType;
import dev.ringlet.runtime.internal.Control;
import dev.ringlet.runtime.internal.RunFiles;
import dev.ringlet.runtime.internal.plan.Plan;
import dev.ringlet.runtime.internal.plan.Plan.ChannelPlan;
import dev.ringlet.runtime.internal.plan.Plan.Port;
import dev.ringlet.runtime.internal.plan.Plan.ProcessPlan;
import dev.ringlet.runtime.internal.plan.Plan.ThreadPlan;
import dev.ringlet.transport.ChannelException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;

/** What the threads of one worker share. */
final class Site {
    /** A port's place on its channel, and the ports opposite. */
    record End(int channel, int number, List<Port> opposite) {}

    final RunFiles files;
    final Plan plan;
    final Control control;
    final int process;
    final ClassLoader classes;

    /** Held by the thread that tries its suspects. No thread carries on until every one has had its turn. */
    final Semaphore trial = new Semaphore(1);

    final CountDownLatch trialsLeft;

    /** What each port was declared with, for a {@link Stepper}'s caller to play the other end. */
    final Map<String, MessageType<?, ?>> types = Collections.synchronizedMap(new HashMap<>());

    final Map<String, MessageType<?, ?>> replyTypes = Collections.synchronizedMap(new HashMap<>());

    final Copies events;
    final Copies states;
    final Copies calls;
    final Copies replies;
    final Copies repeats;

    private final Map<String, End> ends = new HashMap<>();

    Site(RunFiles files, int process, ClassLoader classes, boolean inRealTime) {
        this.files = files;
        this.process = process;
        this.classes = classes;
        plan = files.plan();
        control = files.control();
        events = new Copies(EventTrigger.class, inRealTime);
        states = new Copies(StateTrigger.class, inRealTime);
        calls = new Copies(CallTrigger.class, inRealTime);
        replies = new Copies(ReplyTrigger.class, inRealTime);
        repeats = new Copies(RepeatTrigger.class, inRealTime);
        int threads = 0;
        for (ThreadPlan thread : plan.threads()) {
            threads += thread.process() == process ? 1 : 0;
        }
        trialsLeft = new CountDownLatch(threads);
        for (int i = 0; i < plan.channels().size(); i++) {
            ChannelPlan channel = plan.channels().get(i);
            index(i, channel.from(), channel.to());
            index(i, channel.to(), channel.from());
        }
    }

    private void index(int channel, List<Port> side, List<Port> opposite) {
        for (int number = 0; number < side.size(); number++) {
            ends.put(plan.nameOf(side.get(number)), new End(channel, number, opposite));
        }
    }

    ProcessPlan processPlan() {
        return plan.processes().get(process);
    }

    String nameOf(int actor, String port) {
        return plan.nameOf(new Port(actor, port));
    }

    End end(int actor, String port) {
        End end = ends.get(nameOf(actor, port));
        if (end == null) {
            throw new ChannelException(nameOf(actor, port)
                    + " was not there when the deployment was checked; declare the same ports every time");
        }
        return end;
    }
}
