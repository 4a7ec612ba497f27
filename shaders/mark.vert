layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 colour;

uniform mat4 view_projection;
uniform vec3 eye;
uniform vec4 tint;      // Alpha is how much of it replaces the mesh's colour.
uniform vec2 opacity;   // Head on, and at the outline.

out vec4 shade;

void main() {
  float head_on = abs(dot(normal, normalize(eye - position)));
  shade = vec4(sqrt(mix(colour, tint.rgb, tint.a) * (0.75 + 0.25 * head_on)), mix(opacity.y, opacity.x, head_on));
  gl_Position = view_projection * vec4(position, 1.0);
}
