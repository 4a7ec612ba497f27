in vec3 shadow_point;  // In a map of the undersides of all that is near the floor.

uniform vec3 metre;  // In that map's space.

out vec4 pixel;

// Multiplies the floor by how little of the sky is hidden by what stands on it or just over it.
void main() {
  const int kTaps = 12;
  const float kReach = 0.14;  // Metres.
  const mat2 kGoldenTurn = mat2(-0.737, 0.675, -0.675, -0.737);
  // Neighbouring pixels begin their spirals in different directions, which hides the steps between taps.
  float start = 6.283 * fract(dot(gl_FragCoord.xy, vec2(0.7549, 0.5698)));
  vec2 way = vec2(cos(start), sin(start));
  float open = 0.0;
  for (int tap = 0; tap < kTaps; ++tap) {
    float away = kReach * (float(tap) + 0.5) / float(kTaps);
    open += texture(shadow_map, shadow_point + metre * vec3(away * way, 0.03 + 1.5 * away));
    way = kGoldenTurn * way;
  }
  pixel = vec4(vec3(mix(0.4, 1.0, open / float(kTaps))), 1.0);
}
