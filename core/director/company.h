#pragma once

#include <set>

#include "core/director/director.h"
#include "core/director/stage.h"
#include "core/language/script.h"

namespace understudy {

/// One actor of a company, and what is done to it.
struct Player {
  /// See Actor and Director.
  Player(Repertoire& repertoire, const Motion& past, bool physics, Actor* beside, const Parameters& parameters,
         int frame, int first_id)
      : actor(*repertoire.policy(), past, physics, beside), director(actor, repertoire, parameters, frame, first_id) {}

  Actor actor;
  Director director;
  Vec2 start = Vec2::Zero();  ///< Where the take began.
  std::vector<Push> pushes;
  std::optional<Pull> pull;
  std::string style;  ///< The prompt that a click on the floor walks in.
  std::optional<Vec2> steering;
  const Take* replayed = nullptr;  ///< If set, it is in no one's world and has no steps.
};

/// The actors who share a world. It steps them together, passes their cues, and brings two to a step that takes two.
class Company {
 public:
  /// Each is in its opening pose, with its script in its queue. The repertoire must outlive this.
  Company(Repertoire& repertoire, const Scene& scene, const Parameters& parameters, bool physics);
  /// As they are at a frame of a take, with empty queues.
  Company(Repertoire& repertoire, const Take& take, int frame, const Replay& replay, const Parameters& parameters,
          bool physics);
  Company(const Company&) = delete;
  Company& operator=(const Company&) = delete;
  ~Company() = default;

  [[nodiscard]] std::deque<Player>& players() { return players_; }
  [[nodiscard]] const std::deque<Player>& players() const { return players_; }
  [[nodiscard]] World& world() { return players_.front().actor.world(); }
  [[nodiscard]] bool diverged() const;

  /// The moment that they are at, before any has moved.
  [[nodiscard]] Moment opening();
  [[nodiscard]] Moment step();
  /// Replaces an actor's queue. The cues of the new steps are yet to come, even if they came before.
  void set_queue(Player& player, std::vector<Step> steps);

  /// The room and the cast as a sentence to this actor finds them. It refers to `rooms`, which it fills.
  [[nodiscard]] Situation situation(int actor, std::deque<std::vector<PlacedProp>>& rooms);

 private:
  Player& add(Repertoire& repertoire, const Role& role, const Motion& past, bool physics, const Parameters& parameters,
              int frame, int first_id, bool apart = false);
  void introduce();
  /// Moves a replayed actor on to a frame, and gives the cues that it had given by then.
  void replay(int actor, int frame);
  [[nodiscard]] Player* named(const std::string& name);
  [[nodiscard]] bool is_cued(const Step& step) const;
  [[nodiscard]] bool is_ready(const Player& player, const Step& step);
  /// Gives a join to each who is free and is wanted for a step that takes two.
  void call_partners();
  /// Drops a join whose leader has no step for two left.
  void dismiss_partners();
  void end_standstill();
  [[nodiscard]] Moment moment(std::vector<FrameFacts> facts);

  std::deque<Player> players_;
  std::set<std::string> cues_;  ///< Those that have been given.
  int standstill_ = 0;          ///< Frames for which all who have steps have been waiting.
};

}  // namespace understudy
