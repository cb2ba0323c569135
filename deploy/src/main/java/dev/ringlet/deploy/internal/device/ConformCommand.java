package dev.ringlet.deploy.internal.device;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "conform")
public final class ConformCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        throw new UnsupportedOperationException();
    }
}
