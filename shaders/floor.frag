in vec2 ground;
in vec2 in_pool;
in vec3 shadow_point;

uniform vec3 backdrop;

out vec4 pixel;

void main() {
  // Metre lines and a faint chequer, each filtered over the pixel's footprint.
  vec2 footprint = fwidth(ground) + 1e-5;
  vec2 to_line = abs(fract(ground + 0.5) - 0.5);
  vec2 sharpness = 1.0 / footprint;
  vec2 line = clamp(1.0 - (to_line - 0.002) * sharpness, 0.0, 1.0) * min(0.03 * sharpness, 1.0);
  vec2 side = clamp((abs(fract(0.5 * ground + 0.25) - 0.5) - 0.25) * 4.0 * sharpness, -1.0, 1.0);
  vec3 colour = vec3(0.365, 0.39, 0.44) + 0.009 * side.x * side.y + 0.09 * max(line.x, line.y);
#ifdef SHADOWED
  colour *= mix(kShadowShade, 1.0, sunlight(shadow_point));
#endif
  float spread = dot(in_pool, in_pool);
  float glow = max(1.0 - spread, 0.0);
  pixel = vec4(mix(backdrop, colour, glow * glow / (1.0 + 9.0 * spread)), 1.0);
}
