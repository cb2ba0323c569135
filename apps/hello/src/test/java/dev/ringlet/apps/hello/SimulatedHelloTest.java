package dev.ringlet.apps.hello;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ringlet.testkit.SimulatedTest;
import dev.ringlet.testkit.Simulation;
import dev.ringlet.testkit.Testkit;
import java.nio.file.Path;
import java.time.Duration;

class SimulatedHelloTest {
    @SimulatedTest
    void theGreeterGreetsFiveTimesASecond(Testkit kit) {
        Simulation greeter = kit.actor(Greeter.class).param("name", "world").start();

        greeter.expect("greetings", new Greeting(1, "world"));
        greeter.advance(Duration.ofMillis(400));
        greeter.expect("greetings", new Greeting(2, "world"), new Greeting(3, "world"));
    }

    @SimulatedTest
    void theListenerEndsTheRunAtTheThird(Testkit kit) {
        Simulation listener = kit.actor(Listener.class).start();

        listener.send("greetings", new Greeting(2, "you"));
        assertThat(listener.hasEnded()).isFalse();
        listener.send("greetings", new Greeting(3, "Zoë"));
        assertThat(listener.hasEnded()).isTrue();
        assertThat(listener.log()).containsExactly("listener: Hello, you! (2)", "listener: Hello, Zoë! (3)");
    }

    @SimulatedTest
    void greetingsWaitForAListenerThatIsDown(Testkit kit) {
        Simulation hello = kit.deployment(Path.of("hello.yaml")).start();

        hello.actor("listener").crashFor(Duration.ofMillis(500));
        hello.advanceUntil(hello::hasEnded, Duration.ofSeconds(1));
        assertThat(hello.now()).isEqualTo(Duration.ofMillis(500));
        assertThat(hello.log()).hasSize(3);
    }
}
