#pragma once

#include <QColor>
#include <QIcon>

namespace understudy::theme {

inline constexpr QColor kWindow(0x24, 0x26, 0x2d);
inline constexpr QColor kWell(0x19, 0x1b, 0x20);  ///< Behind lists, fields and the timeline.
inline constexpr QColor kControl(0x36, 0x39, 0x43);
inline constexpr QColor kText(0xe2, 0xe4, 0xe9);
inline constexpr QColor kFaintText(0x93, 0x98, 0xa5);
inline constexpr QColor kAccent(0xff, 0xb1, 0x3b);
inline constexpr QColor kAlarm(0xff, 0x5f, 0x56);
inline constexpr QColor kKey(0xe5, 0x8c, 0xff);

/// Gives the application its dark look.
void apply();

enum class Glyph {
  // Of playback.
  Start,
  Back,
  Play,
  Pause,
  Forward,
  End,
  Record,
  Loop,
  Reset,
  // Of tools.
  Direct,
  Arrange,
  Shove,
  Throw,
  Pin,
  Path,
  Pose,
  Steer,
  Wall,
  GetUp,
};

/// Drawn as vectors, so it is sharp at any scale.
[[nodiscard]] QIcon icon(Glyph glyph);

}  // namespace understudy::theme
