package dev.bindex.internal.parameter;

import dev.bindex.internal.parameter.ParameterBlock.Units;
import java.util.ArrayList;
import java.util.List;

/** Hands out the positions of a draw: each block follows those declared before it. */
public final class BlockSequence {
    private final List<ParameterBlock> blocks = new ArrayList<>();
    private int size;

    public ParameterBlock add(String name, List<String> labels, Units units) {
        return add(name, labels, units, false);
    }

    /** Adds a block on which convergence is judged. */
    public ParameterBlock addMonitored(String name, List<String> labels, Units units) {
        return add(name, labels, units, true);
    }

    public ParameterBlock addNumber(String name, Units units) {
        return add(name, List.of(), units);
    }

    public List<ParameterBlock> blocks() {
        return List.copyOf(blocks);
    }

    private ParameterBlock add(String name, List<String> labels, Units units, boolean monitored) {
        ParameterBlock block = new ParameterBlock(name, labels, units, monitored, size);
        blocks.add(block);
        size = block.end();
        return block;
    }
}
