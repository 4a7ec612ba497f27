#pragma once

#include "ui/panels/job_bar.h"
#include "ui/session/session.h"

namespace understudy {

/// Asks for a locomotion set and for its file, and starts a job that makes it on the session's character.
void make_locomotion_set(QWidget* parent, Session& session, JobBar& jobs);

}  // namespace understudy
