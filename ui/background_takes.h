#pragma once

#include "ui/panels/job_bar.h"
#include "ui/session/session.h"

namespace understudy {

// Each starts a job that adds a new take, and leaves the current one as it is.

/// Brings a range through the take's keys and along its path.
void start_refining(Session& session, JobBar& jobs);

/// Has the simulated body perform the take's motion: the way to make an imported one physical.
void start_tracking(Session& session, JobBar& jobs);

}  // namespace understudy
