"""What each rule does: `run(spec, outputs)`, in the folder of the run."""
