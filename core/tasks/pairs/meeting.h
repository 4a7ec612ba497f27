#pragma once

#include "core/acting/duet.h"
#include "core/tasks/walking/walk.h"

namespace understudy {

inline constexpr int kLeader = 0;  ///< The sides of a meeting.
inline constexpr int kPartner = 1;

/// What two actors share for a step that takes two. Its leader makes it, and the partner finds it in that one's
/// context.
struct Meeting {
  Step step;
  std::array<const Context*, 2> cast{};
  Duet duet{};
  std::array<Spot, 2> spots{};
  bool halfway = false;     ///< Both go there. Otherwise the partner only turns,
  bool stays_down = false;  ///< or goes on sitting or lying.
  std::array<bool, 2> near{};
  std::array<bool, 2> there{};
  std::optional<double> began{};    ///< When the duet did, on the clock of Context::now.
  std::optional<double> touched{};  ///< Likewise.
  bool over = false;                ///< The leader has left it.

  /// Where one stands, or is about to.
  [[nodiscard]] Vec2 place(int side) const { return there[side] ? cast[side]->place() : spots[side].point; }
  /// From one to the other, radians.
  [[nodiscard]] float bearing(int side) const { return heading_of(Vec2(place(1 - side) - place(side))); }
};

/// Rehearses the duet of that name, at the leader's tempo. Throws TaskFailed if none has been learned.
void choose_duet(Meeting& meeting, std::string_view name);

/// Chooses where the two stand, face to face and this many metres apart. A leader who will then come on to `closest`
/// metres needs free floor that far. Throws TaskFailed if there is no room.
void choose_spots(Meeting& meeting, float apart, bool halfway, std::optional<float> closest = {});

/// Brings one of the two to its spot, and keeps it there for ever with its eyes on the other.
Routine take_place(Context& context, Meeting& meeting, int side);

/// To be asked every frame by the leader: starts the duet once both are near and its moment is `lead` seconds off.
void begin_when_ready(Meeting& meeting, float lead, bool settled = false);

/// Adds a look at another's face to this frame's intent.
void add_regard(Context& context, const Context& other);

/// Lays the upper body of an action over this frame's intent. `frame` is the action's present one.
void add_layer(Context& context, std::shared_ptr<const Layer> layer, float frame);

/// Has a hand be about the other's body for as long as this lasts, so that the two can clasp.
class OfferedHand {
 public:
  OfferedHand(Context& context, Joint wrist, const Context& other);
  OfferedHand(const OfferedHand&) = delete;
  OfferedHand& operator=(const OfferedHand&) = delete;
  ~OfferedHand();

  void close(bool closed) { use_.closed = closed; }

 private:
  HandUse& use_;
};

}  // namespace understudy
