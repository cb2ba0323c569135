package dev.ringlet.deploy.internal.analysis;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "analyze")
public final class AnalyzeCommand implements Callable<Integer> {
    @Override
    public Integer call() throws Exception {
        throw new UnsupportedOperationException();
    }
}
