package dev.ringlet.deploy.internal.record;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "replay")
public final class ReplayCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        throw new UnsupportedOperationException();
    }
}
