#pragma once

#include <map>
#include <string>

#include "core/acting/demeanour.h"
#include "core/acting/gait_loop.h"
#include "core/acting/source.h"
#include "core/language/manner_words.h"
#include "core/tracker/policy.h"

namespace understudy {

/// A prompt, ready to be acted.
struct Act {
  std::vector<Performance> phases;
  std::vector<std::string> notices;

  [[nodiscard]] std::string understood() const;
  /// Unset if any phase goes on for ever.
  [[nodiscard]] std::optional<float> length() const;
  /// The seconds without which a phase or an amount would be cut off; 0 for one action with no amount.
  [[nodiscard]] float needs() const;
};

/// What the planner makes of each prompt, remembered. The director learns a prompt's pace or a kick's height by having
/// the planner rehearse it, so no table of words decides how anything moves.
class Repertoire {
 public:
  /// Each must outlive this. `hard` has the titles of the actions that the body does not manage alone, and
  /// `policy` gives the body, and is what stunts are tried with.
  explicit Repertoire(const Planner& planner, const Library* library = nullptr, const Trials* hard = nullptr,
                      const Policy* policy = nullptr)
      : planner_(planner),
        library_(library),
        hard_(hard),
        policy_(policy),
        anatomy_(policy != nullptr ? policy->anatomy : adult_anatomy()) {}

  [[nodiscard]] const Planner& planner() const { return planner_; }
  [[nodiscard]] const Policy* policy() const { return policy_; }
  /// It serves until the library next changes.
  [[nodiscard]] Matcher matcher() { return {planner_.vocabulary(), taught()}; }
  [[nodiscard]] const EncodedPrompt& encoded(const std::string& prompt);
  [[nodiscard]] const PromptReading& reading(const std::string& prompt);
  [[nodiscard]] std::shared_ptr<const Act> act(const std::string& prompt, const Casting& casting);
  /// A prompt as layers over some other step.
  [[nodiscard]] std::shared_ptr<const Act> overlay(const std::string& prompt, std::uint64_t seed);
  [[nodiscard]] Line way_down_to(const Row& pose);
  /// A prompt's gait; null if it is not one.
  [[nodiscard]] std::shared_ptr<const GaitLoop> loop(const std::string& prompt, std::uint64_t seed);
  /// The walk that has a manner; null if there is none.
  [[nodiscard]] std::shared_ptr<const GaitLoop> walk_in(const std::string& manner, std::uint64_t seed);
  /// Whether a gait is one of the walks that have a manner, as a stagger is drunken.
  [[nodiscard]] bool has_manner(const std::string& gait, const std::string& manner);
  /// How that walk differs from a plain one.
  [[nodiscard]] Demeanour mood_of(const std::string& manner, std::uint64_t seed);
  /// Every learned action that answers to a wording or has it as its title, rehearsed and not mirrored.
  [[nodiscard]] std::shared_ptr<const std::vector<Source>> rehearsals(const std::string& wording, std::uint64_t seed);

  /// The seed that acts are timed with, before they are performed.
  std::uint64_t timing_seed = 0;

 private:
  struct Entry {
    std::optional<EncodedPrompt> encoded;
    std::optional<PromptReading> reading;
    std::optional<MannerReading> manner;
    std::map<std::tuple<std::uint64_t, float, float, bool, bool, float>, std::shared_ptr<const Act>> acts;
    std::map<std::uint64_t, std::shared_ptr<const GaitLoop>> loops;
    std::map<std::uint64_t, std::shared_ptr<const std::vector<Source>>> sources;
  };

  Entry& entry(const std::string& prompt);
  /// Forgets all that it remembers if the library has changed.
  std::span<const TaughtName> taught();
  [[nodiscard]] Resources resources() const;
  const MannerReading& manner_reading(const std::string& manner);

  const Planner& planner_;
  const Library* library_;
  const Trials* hard_;
  const Policy* policy_;
  Anatomy anatomy_;
  std::shared_ptr<const Library::Contents> taught_ = std::make_shared<Library::Contents>();
  std::map<std::string, Entry> entries_;
};

}  // namespace understudy
