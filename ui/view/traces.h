#pragma once

#include "render/renderer.h"
#include "ui/session/session.h"

// What the motion around the playhead leaves in the picture.
namespace understudy {

/// The way that a joint takes, with a bead on every frame: over the range, or else a second on each side.
void add_trail(Shot& shot, const Session& session, Joint joint);
void add_footprints(Shot& shot, const Session& session);
/// Ghosts of the body a little before and after.
void add_onion_skins(Shot& shot, const Session& session);

}  // namespace understudy
