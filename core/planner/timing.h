#pragma once

#include <array>
#include <optional>
#include <vector>

namespace understudy {

inline constexpr int kAgeWidth = 12;
inline constexpr int kTimingWidth = kAgeWidth + 2;
inline constexpr double kPulseHertz = 1.6;

/// A prompt's last numbers. First comes how long ago it was given, as shares of the two nearest of some fixed ages up
/// to 10 seconds, or zeros if that is not to matter. Then comes the phase at `clock` of a steady pulse, to which quick
/// swings such as waves and claps keep time: a prefix shows too little of one to tell its phase.
[[nodiscard]] std::array<float, kTimingWidth> encode_timing(std::optional<float> age, double clock);

/// The prompt's numbers with that timing. No prompt has none.
[[nodiscard]] std::vector<float> timed(std::vector<float> prompt, std::optional<float> age, double clock);

}  // namespace understudy
