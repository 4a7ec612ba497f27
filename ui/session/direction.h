#pragma once

#include "core/language/script.h"
#include "ui/session/session.h"

namespace understudy {

/// Whether an order replaces the queue or joins its end.
enum class When { Now, Afterwards };

/// Whether other actors have more to do after the playhead, which an order to this one is not to record over.
[[nodiscard]] bool spares_others(const Session& session);

// Each of these records on from the playhead, or if it spares others, is performed in the background.

/// Leaves a notice, changes nothing and returns false if the sentence names a prop that is unknown or ambiguous.
bool say(Session& session, const std::string& sentence, When when);
void order(Session& session, const Step& step, When when);
/// Walks in the current style.
void walk_to(Session& session, const Vec2& point, When when, int gesture = 0);

/// How a sentence would be taken at the playhead.
[[nodiscard]] Script reading_of(const Session& session, const std::string& sentence);
/// What else one of its beats may mean.
[[nodiscard]] std::vector<Step> others_for(const Session& session, const std::string& sentence, const ScriptBeat& beat);

/// The room as it is now, with what was performed and what is still queued as its scripts.
[[nodiscard]] Scene scene_of(const Session& session);

}  // namespace understudy
