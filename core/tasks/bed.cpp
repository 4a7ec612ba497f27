#include "core/tasks/bed.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/posture.h"
#include "core/tasks/recline.h"
#include "core/tasks/seat.h"

namespace understudy {
namespace {

constexpr const char* kLiePrompt = "lie down on the bed";

Edge nearest_edge(const Context& context, const PlacedProp& support) {
  const auto trouble = [&](const Edge& e) {
    constexpr float kTurning = 0.5F;  // Metres of sliding that a radian of swivelling is worth.
    return (e.point - context.place()).dot(facing(e.heading)) +
           kTurning * std::abs(wrapped(e.heading - context.heading()));
  };
  Edge edge = std::ranges::min(edges_of(support, true), {}, trouble);
  edge.inset = kSeatInset + 0.05F;
  const Vec2 along = facing(edge.heading + kPi / 2);
  edge.point += along * along.dot(context.place() - edge.point);
  return edge;
}

/// A bed's outline, with the height of its mattress where the actor is.
Footprint mattress_of(const Context& context, const PlacedProp& bed) {
  Footprint outline = footprint(PlacedProp{{.name = {}, .size = bed.prop.size, .file = {}, .mesh = {}}, bed.transform});
  outline.top = top_at(bed, context.place());
  return outline;
}

}  // namespace

Routine lie(Context& context, const Step& step) {
  constexpr float kTrunk = 0.58F;      // Metres from the pelvis to the head.
  constexpr float kSafeDepth = 0.25F;  // Metres in from the edge.
  const Vec3 size = context.prop(step.prop).prop.size;
  if (std::max(size.x(), size.z()) < 1.5F) throw TaskFailed(in_quotes(step.prop) + " is too short to lie on");
  Edge edge;
  co_await take_seat(context, step, true, edge);

  // Near the edge the head slants inward, or an arm would hang over and the body roll off after it.
  const PlacedProp bed = context.prop(step.prop);
  const Footprint mattress = mattress_of(context, bed);
  const Vec2 headward = headward_of(bed, edge);
  const float depth = (edge.point - context.place()).dot(facing(edge.heading));
  const Vec2 pillow =
      context.place() + kTrunk * headward - std::clamp(kSafeDepth - depth, 0.F, 0.1F) * facing(edge.heading);
  const std::string prompt = step.prompt.empty() ? kLiePrompt : step.prompt;
  co_await swivel_on(context, mattress, heading_of(Vec2(context.place() - pillow)), radians(15));
  co_await lie_back_on(context, mattress, prompt);
  if (posture_of(context) != Posture::LyingOnProp)
    throw TaskFailed("the actor could not lie down on " + in_quotes(step.prop));
  co_await stay(context, step, Posture::LyingOnProp);
}

Routine sit_up(Context& context, PlacedProp bed) {
  const Footprint mattress = mattress_of(context, bed);
  const float heading = nearest_edge(context, bed).heading;
  if (posture_of(context) == Posture::LyingOnProp) co_await sit_up_on(context, mattress);
  co_await swivel_on(context, mattress, heading, radians(30));
  co_await drop_legs_from(context, mattress);
}

}  // namespace understudy
