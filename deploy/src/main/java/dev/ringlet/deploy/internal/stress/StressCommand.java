package dev.ringlet.deploy.internal.stress;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "stress")
public final class StressCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        throw new UnsupportedOperationException();
    }
}
