package dev.bindex.spark;

import dev.bindex.Model;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;

/** Spark cancels a task by marking it, and by default does not interrupt its thread, so a chain must look for the mark. */
final class Cancellation {
    private Cancellation() {}

    /** The model, made to stop its chains when the running task is cancelled. */
    static Model watching(Model model) {
        TaskContext task = TaskContext.get();
        return model.progress(progress -> {
            if (task.isInterrupted()) {
                throw new TaskKilledException("cancelled after " + progress);
            }
        });
    }
}
