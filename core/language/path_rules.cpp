// The rule of TaskRules for a gait that traces a shape on the floor.

#include <algorithm>
#include <cmath>

#include "core/language/stems.h"
#include "core/language/task_rules.h"
#include "core/scene/ground.h"

namespace understudy::grammar {
namespace {

/// Metres to the left and ahead of where the actor sets off.
using Outline = std::vector<Vec2>;

/// Part of an ellipse that leaves straight ahead and bends to the left, or with a negative width to the right.
Outline arc_of(float degrees, float half_width, float half_length) {
  constexpr float kNotch = 30;  // Degrees.
  const int count = static_cast<int>(std::ceil(degrees / kNotch));
  Outline points;
  for (int point = 1; point <= count; ++point) {
    const float angle = radians(degrees) * static_cast<float>(point) / static_cast<float>(count);
    points.emplace_back(half_width * (1 - std::cos(angle)), half_length * std::sin(angle));
  }
  return points;
}

constexpr float kBendRadius = 1.2F;  // Metres.

std::vector<std::pair<std::string_view, Outline>> named_outlines() {
  Outline eight = arc_of(360, 1, 1);
  std::ranges::copy(arc_of(360, -1, 1), std::back_inserter(eight));
  const Outline zigzag = {{0.7F, 1}, {-0.7F, 2.4F}, {0.7F, 3.8F}, {-0.7F, 5.2F}, {0, 6.2F}};
  const Outline half = arc_of(180, kBendRadius, kBendRadius);
  return {{"zigzag/zigzags", zigzag},
          {"zig zag/zags", zigzag},
          {"s/serpentine/wavy/winding", {{0.6F, 0.6F}, {0.9F, 1.3F}, {0.6F, 2}, {-0.6F, 3}, {-0.9F, 3.7F}, {0, 5}}},
          {"z", {{0, 2.2F}, {1.8F, 0.2F}, {1.8F, 2.4F}}},
          {"l", {{0, 2.5F}, {1.8F, 2.5F}}},
          {"u", {{0, 2}, {0.4F, 2.6F}, {1.2F, 2.6F}, {1.6F, 2}, {1.6F, 0}}},
          {"square", {{0, 2}, {2, 2}, {2, 0}, {0, 0}}},
          {"rectangle/rectangular", {{0, 3}, {1.6F, 3}, {1.6F, 0}, {0, 0}}},
          {"triangle/triangular", {{0, 2.4F}, {2.1F, 1.2F}, {0, 0}}},
          {"figure? of? eight/8", eight},
          {"oval/ellipse", arc_of(360, 0.9F, 1.7F)},
          {"semicircle/semicircular", half},
          {"semi circle/circular", half},
          {"arc/curve/curved", arc_of(90, 2.5F, 2.5F)}};
}

}  // namespace

bool TaskRules::trace_shape() {
  constexpr float kRunning = 1.5F;  // How much wider a run's shape is, and one that is said to be big or small.
  constexpr float kBig = 1.4F;
  constexpr float kSmall = 0.7F;
  const Amount& amount = frame_.amount;
  // After a gait with no goal, there is no telling where the shape would begin.
  if (!frame_.is({Sense::Go, Sense::Run, Sense::Roam}) || room_.travelled || amount.steps || amount.metres ||
      amount.seconds || (!amount.degrees && matcher_.knows(plain_words(typed_))))
    return false;
  Clause rest = frame_.rest;
  const float leftward = side_in(rest.open()) == Side::Right ? -1 : 1;
  rest.take("to/toward/towards the/his/her/their/your left/right", Role::Place);
  rest.take("clockwise/anticlockwise direction?", Role::Place);
  const std::string lead = "in/along? a/an/the? big/large/wide/small/tight? ";
  float scale = frame_.is({Sense::Run}) ? kRunning : 1;
  Outline outline;
  for (auto& [name, points] : named_outlines()) {
    const std::string pattern =
        lead + std::string(name) + " shape/shaped/like? pattern/formation/path/line/motion/fashion?";
    const std::size_t at = rest.find(pattern);
    // "The square" is a place.
    if (at == rest.size() || (at > 0 && is_preposition(rest[at - 1])) ||
        (rest.fits(at, "in/along? the") > 0 && !rest.has("shape/pattern")))
      continue;
    const Words words = rest.claim(at, rest.fits(at, pattern), Role::Place);
    scale *= has_word(words, "big large wide") ? kBig : has_word(words, "small tight") ? kSmall : 1;
    outline = std::move(points);
    break;
  }
  // "Half a circle" has been read as an angle.
  const bool round =
      outline.empty() && amount.degrees && *amount.degrees <= 360 && has_word(plain_words(typed_), "circle");
  if (round) outline = arc_of(*amount.degrees, kBendRadius, kBendRadius);
  if (outline.empty()) return false;
  if (round) frame_.amount.degrees.reset();
  frame_.rest = std::move(rest);
  const std::string way = gait();
  FlatStep& step = add(Verb::Go);
  step.prompt = way;
  for (const Vec2& point : outline)
    step.path.emplace_back(room_.place + scale * (leftward * point.x() * facing(room_.heading + kPi / 2) +
                                                  point.y() * facing(room_.heading)));
  step.to = at_height(room_.place = step.path.back(), 0);
  step.path.pop_back();
  room_.travelled = true;
  room_.by = room_.seat = kNoProp;
  return true;
}

}  // namespace understudy::grammar
