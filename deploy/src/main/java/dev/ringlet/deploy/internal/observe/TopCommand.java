package dev.ringlet.deploy.internal.observe;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "top")
public final class TopCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        throw new UnsupportedOperationException();
    }
}
