package dev.bindex;

/**
 * The result of testing one of the model's assumptions against the trial.
 *
 * @param name such as {@code one_index} or {@code allocation}; later releases add more
 * @param passed false if the data clearly break the assumption
 * @param message what was found and, for a failure, what it does to the results and how to refit. The wording may
 *     change.
 */
public record Check(String name, boolean passed, String message) {}
