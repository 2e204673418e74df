package dev.bindex.internal.sampler.index;

import dev.bindex.internal.state.StateCodec;

/** How far each kind of move has carried the direction in one window of warm-up, in squared sines. */
final class MoveRecord {
    private double metropolisMoves;
    private double metropolisDistance;
    private double trajectories;
    private double trajectoryDistance;
    private double leapfrogSteps;

    void addMetropolis(double distance) {
        metropolisMoves++;
        metropolisDistance += distance;
    }

    void addTrajectory(double distance, int steps) {
        trajectories++;
        trajectoryDistance += distance;
        leapfrogSteps += steps;
    }

    boolean hasBothKinds() {
        return metropolisMoves > 0 && trajectories > 0 && metropolisDistance + trajectoryDistance > 0;
    }

    double meanMetropolisDistance() {
        return metropolisDistance / metropolisMoves;
    }

    double meanTrajectoryDistance() {
        return trajectoryDistance / trajectories;
    }

    double meanLeapfrogSteps() {
        return trajectories == 0 ? 1 : leapfrogSteps / trajectories;
    }

    void clear() {
        metropolisMoves = metropolisDistance = trajectories = trajectoryDistance = leapfrogSteps = 0;
    }

    void sync(StateCodec codec) {
        metropolisMoves = codec.sync(metropolisMoves);
        metropolisDistance = codec.sync(metropolisDistance);
        trajectories = codec.sync(trajectories);
        trajectoryDistance = codec.sync(trajectoryDistance);
        leapfrogSteps = codec.sync(leapfrogSteps);
    }
}
