#pragma once

#include "core/tasks/context.h"

namespace understudy {

/// The actor and the props near it in a second simulation, where a fresh plan is tried before it is taken up. The free
/// props start at rest.
class Tryout {
 public:
  /// The plan takes over from the present one as the director would have it.
  Tryout(const Context& context, const Motion& plan);

  /// Moves on by a frame, with the wire and the squeeze that the context intends.
  void step();

  [[nodiscard]] const BodyState& body() const { return actor_.body(); }
  /// The most that the body has strayed from the plan; see `straying`.
  [[nodiscard]] float worst_straying() const { return worst_; }
  /// Where a prop is now. One that is too far off to take part is where it was.
  [[nodiscard]] PlacedProp prop(const std::string& name) const;

 private:
  const Context& context_;
  Actor actor_;
  float worst_ = 0;
};

}  // namespace understudy
