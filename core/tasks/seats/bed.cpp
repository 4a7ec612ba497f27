#include "core/tasks/seats/bed.h"

#include <algorithm>

#include "core/base/words.h"
#include "core/tasks/cue.h"
#include "core/tasks/seats/posture.h"
#include "core/tasks/seats/recline.h"
#include "core/tasks/seats/seat.h"

namespace understudy {
namespace {

struct BedSettings {
  float shortest = 1.5F;    ///< Metres, of what can be lain on.
  float most_slant = 0.1F;  ///< Metres by which the head lies farther in than the pelvis.
};
constexpr BedSettings kBed;

/// The heading off the long side that is nearest and has floor to stand on.
float way_off(const Context& context, const PlacedProp& bed) {
  constexpr float kTurning = 0.5F;   // Metres of sliding that a radian of swivelling is worth.
  constexpr float kLegRoom = 0.15F;  // Metres.
  constexpr float kShut = 10;
  const std::vector<Footprint> obstacles = obstacles_except(context, {&bed.prop.name, 1});
  const auto trouble = [&](const Edge& edge) {
    return (edge.point - context.place()).dot(facing(edge.heading)) +
           kTurning * std::abs(wrapped(edge.heading - context.heading())) +
           (clearance(obstacles, edge.before().point) < kLegRoom ? kShut : 0);
  };
  const std::vector<Edge> edges = edges_of(bed, true);
  return edges.empty() ? context.heading() : std::ranges::min(edges, {}, trouble).heading;
}

/// A bed's outline, with the height of its mattress where the actor is.
Bed mattress_of(const Context& context, const PlacedProp& bed) {
  Footprint outline = footprint(PlacedProp{{.name = {}, .size = bed.prop.size, .file = {}, .mesh = {}}, bed.transform});
  outline.top = top_at(bed, context.place());
  return {outline, has_back(bed.prop)};
}

}  // namespace

Routine lie(Context& context, const Step& step, const deeds::Lie& order) {
  constexpr float kTrunk = 0.58F;      // Metres from the pelvis to the head.
  constexpr float kSafeDepth = 0.25F;  // Metres in from the edge.
  const Vec3 size = context.prop(order.seat).prop.size;
  if (std::max(size.x(), size.z()) < kBed.shortest) throw TaskFailed(in_quotes(order.seat) + " is too short to lie on");
  Edge edge;
  co_await take_seat(context, order.seat, true, edge);

  // Near the edge the head slants inward, or an arm would hang over and the body roll off after it.
  const PlacedProp bed = context.prop(order.seat);
  const Bed mattress = mattress_of(context, bed);
  const Vec2 headward = headward_of(bed, edge);
  const float depth = (edge.point - context.place()).dot(facing(edge.heading));
  const Vec2 pillow =
      context.place() + kTrunk * headward - std::clamp(kSafeDepth - depth, 0.F, kBed.most_slant) * facing(edge.heading);
  const float heading = heading_of(Vec2(context.place() - pillow));
  // On a bed the legs' swing carries on as the body goes down. A sofa has no room for that.
  constexpr float kCarried = 0.14F;  // Radians.
  constexpr float kNearEnough = 0.42F;
  constexpr float kSquare = 0.22F;
  constexpr float kGettingDown = 4;  // Seconds from sitting to lying.
  co_await wait_for_cue(context, kGettingDown);
  const float short_of = mattress.backed ? 0 : std::copysign(kCarried, wrapped(edge.heading - heading));
  co_await swivel_on(context, mattress, heading + short_of, mattress.backed ? kSquare : kNearEnough);
  co_await lie_back_on(context, mattress, heading);
  if (posture_of(context) != Posture::LyingOnProp)
    throw TaskFailed("the actor could not lie down on " + in_quotes(order.seat));
  context.mark();
  co_await stay(context, step, order.seat, Posture::LyingOnProp);
}

Routine sit_up(Context& context, PlacedProp bed) {
  const Bed mattress = mattress_of(context, bed);
  const float heading = way_off(context, bed);
  if (posture_of(context) == Posture::LyingOnProp) co_await sit_up_on(context, mattress);
  if (posture_of(context) != Posture::Seated) co_return;
  co_await swivel_on(context, mattress, heading, radians(30));
  co_await drop_legs_from(context, mattress);
  // The feet find the floor before they take the weight.
  constexpr float kFindingFeet = 0.6F;  // Seconds.
  if (std::max(context.at(kLeftAnkle).y(), context.at(kRightAnkle).y()) > mattress.top) co_return;
  Routine resting = rest(context, std::nullopt);
  for (const double began = context.now; context.since(began) < kFindingFeet && resting.advance();) co_await kNextFrame;
  context.intend(context.intent.prompt);
}

}  // namespace understudy
