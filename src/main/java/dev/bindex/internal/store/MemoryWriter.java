package dev.bindex.internal.store;

import dev.bindex.model.BadInputException;
import dev.bindex.model.Trial;
import java.util.ArrayList;
import java.util.List;

/** Collects a new fit on the heap. */
public final class MemoryWriter implements FitWriter {
    private static final double MEGABYTE = 1 << 20;

    private final Trial trial;
    private final int width;
    private final List<MemoryChain> draws = new ArrayList<>();
    private final StoredChain[] chains;
    private Manifest manifest;

    public MemoryWriter(Manifest manifest, Trial trial) {
        this.manifest = manifest;
        this.trial = trial;
        this.width = manifest.layout().size();
        this.chains = new StoredChain[manifest.chains().size()];
        for (int position = 0; position < chains.length; position++) {
            draws.add(new MemoryChain(width));
            chains[position] =
                    new StoredChain(new ChainMark(manifest.chains().get(position), null), width, draws.get(position));
        }
    }

    @Override
    public StoredFit written() {
        return new StoredFit(manifest, List.of(chains), TrialSource.of(trial));
    }

    @Override
    public void plan(RunLength length, Manifest.Status status) {
        double bytes = (double) length.draws() * chains.length * width * Double.BYTES;
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > heap) {
            throw new BadInputException("The draws need " + Math.round(bytes / MEGABYTE) + " MB, but the heap holds "
                    + Math.round(heap / MEGABYTE) + " MB. Fit into a folder, or thin the chains.");
        }
        draws.forEach(chain -> chain.reserve(length.draws()));
        manifest = manifest.withPlan(length, status);
    }

    @Override
    public ChainWriter open(int position) {
        MemoryChain chain = draws.get(position);
        return new ChainWriter() {
            @Override
            public void append(double[] draw) {
                chain.append(draw);
            }

            @Override
            public void checkpoint(ChainMark mark) {
                chains[position] = new StoredChain(mark, width, chain);
            }
        };
    }
}
