#pragma once

#include <QWidget>

#include "ui/session/session.h"

namespace understudy {

/// The status bar's figures: plan time, real-time factor, tracking error and assist.
[[nodiscard]] QWidget* make_readouts(Session& session);

/// The playhead's time, the take's length and the range. Frames are counted at the export's rate.
[[nodiscard]] QWidget* make_clock(Session& session);

}  // namespace understudy
