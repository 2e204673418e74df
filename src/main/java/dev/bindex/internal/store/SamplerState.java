package dev.bindex.internal.store;

import java.io.Serializable;

/**
 * A sampler's saved state. It is versioned apart from the folder, so that a release that cannot continue from it
 * still opens the fit.
 */
@SuppressWarnings("ArrayRecordComponent") // Opaque, and never modified or compared.
public record SamplerState(int version, byte[] bytes) implements Serializable {}
