package dev.bindex.internal.family;

/** One chain's update of a family's own parameters, given the linear predictor. It allocates nothing. */
public interface FamilyUpdate {
    /** For a family that has no parameters of its own. */
    FamilyUpdate NONE = new FamilyUpdate() {
        @Override
        public void draw(double[] parameters, double logLikelihood) {}

        @Override
        public double maximise(double[] parameters, double logLikelihood) {
            return logLikelihood;
        }
    };

    /** Draws the parameters from their full conditional, given the value of the family's kernel. */
    void draw(double[] parameters, double logLikelihood);

    /** Sets the parameters to their conditional mode, and returns the log likelihood plus their log prior there. */
    double maximise(double[] parameters, double logLikelihood);
}
