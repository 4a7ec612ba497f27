#pragma once

#include "core/tasks/dip.h"
#include "core/tasks/planted.h"

namespace understudy {

/// The learned reach that suits a height, done with this hand.
[[nodiscard]] Dip reach_for(Context& context, Joint wrist, float height);

/// How deep it must go for one who stands at a spot to get a wrist to a point.
[[nodiscard]] float reach_depth(const Context& context, const Dip& dip, Joint wrist, const Vec3& goal,
                                const Spot& spot);

/// The nearest stance from which the limb gets to a point with no prop but `through` in the body's way. With no dip,
/// that is not looked into. At best the point is `easy` metres ahead, and `aside` to the limb's side.
[[nodiscard]] Spot stance_to_reach(const Context& context, const Dip* dip, Joint limb, const Vec3& goal, float easy,
                                   float aside, const std::string& through);

/// Walks within reach of a point and touches it.
Routine reach(Context& context, const Step& step, const deeds::Reach& order);

/// Walks up to a point and puts a wrist there with a learned reach, `haste` times as fast as usual. It may fall short.
/// `through` is a prop that the arm need not keep clear of. Fails, naming what is in the way, if no stance will do.
Routine reach_out(Context& context, Joint wrist, Vec3 goal, float haste, std::string through, bool& touched);

}  // namespace understudy
