#pragma once

#include "core/base/words.h"

namespace understudy {

// The verbs that may begin each kind of task.
inline constexpr std::string_view kKicks = "kick boot knee punt shoot";
inline constexpr std::string_view kThrows = "throw threw toss lob hurl fling chuck pitch bowl heave launch pass";
inline constexpr std::string_view kPushes = "push shove slide slid shunt nudge drag pull haul scoot shift move";
inline constexpr std::string_view kBlows = "punch hit strike struck jab hook push shove knock slap attack topple";
inline constexpr std::string_view kSits = "sit sat seat perch settle plop";
inline constexpr std::string_view kLies = "lie lying lay sleep nap recline";
inline constexpr std::string_view kLooks =
    "look watch stare gaze glance peer eye observe inspect examine regard study check view";
inline constexpr std::string_view kPoints = "point indicate gesture aim show motion";
inline constexpr std::string_view kTurns = "face turn pivot rotate swivel";
inline constexpr std::string_view kTouches = "touch tap pat reach";
inline constexpr std::string_view kClimbs =
    "step climb stand get hop jump leap vault hurdle mount ascend descend dismount cross clamber clear stride";
inline constexpr std::string_view kHops = "jump hop leap leapt vault hurdle spring bound";
inline constexpr std::string_view kCarries =
    "put carry place move bring set take took lift pick stack grab hold raise hoist fetch get collect grasp drop lower "
    "lay leave return scoop heave";
inline constexpr std::string_view kGoes =
    "go went walk run ran jog head come sneak march stroll limp approach return hurry move circle orbit skip crawl "
    "creep "
    "wander stride pace stand step get back retreat pass sprint dash shuffle stagger tiptoe hide loop lap circuit make "
    "do";

/// Whether a word is one of a list of verbs in any regular form: "push", "pushes", "pushed", "pushing".
[[nodiscard]] bool is_form_of(const std::string& word, std::string_view verbs);

/// The place of the first word that is a form of one of the verbs and follows no "the"; the phrase's size if none is.
[[nodiscard]] std::size_t find_verb_form(Phrase words, std::string_view verbs);

/// What follows the first word that is in the list; nothing if none is.
[[nodiscard]] Phrase words_after(Phrase words, std::string_view list);

/// What comes before it; all of it if none is.
[[nodiscard]] Phrase words_before(Phrase words, std::string_view list);

[[nodiscard]] std::string spelled(Phrase words);

}  // namespace understudy
