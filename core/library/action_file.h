#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/language/vocabulary.h"
#include "core/motion/motion.h"

namespace understudy {

inline constexpr float kLongestTaught = 120;            ///< Seconds.
inline constexpr std::size_t kLongestActionName = 200;  ///< Bytes.
inline constexpr std::size_t kMostNames = 32;           ///< Of one action.

/// All of a taught action but its motion.
struct TaughtAction {
  std::vector<std::string> names;
  std::vector<Row> meanings;  ///< For each name; empty if there was no text model.
  ActionKind kind = ActionKind::Once;
  ActionPart part = ActionPart::Body;
  std::filesystem::path file{};
};

/// docs/actions.md gives the layout.
[[nodiscard]] std::string encode_action(const TaughtAction& action, const Motion& motion);

/// Reads the motion too if there is a place for it. Throws InputError if the file is damaged or of a newer version.
[[nodiscard]] TaughtAction read_action(const std::filesystem::path& file, Motion* motion = nullptr);

}  // namespace understudy
