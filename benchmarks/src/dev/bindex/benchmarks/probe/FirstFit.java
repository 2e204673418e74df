package dev.bindex.benchmarks.probe;

import dev.bindex.Bindex;
import java.io.IOException;
import java.nio.file.Path;

/** A program that embeds bindex, fits one trial at the defaults, and asks for its summary. */
public final class FirstFit {
    private FirstFit() {}

    public static void main(String[] args) throws IOException {
        PortableTrial data = PortableTrial.read(Path.of(args[0]));
        System.out.println(
                Bindex.model(data.family()).fit(data.trial()).summary().minEss());
    }
}
