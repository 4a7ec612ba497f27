in vec2 place;

uniform sampler2D picture;

out vec4 pixel;

// Blurs along edges and not across them: anti-aliasing for machines on which multisampling is too slow.
void main() {
  vec2 texel = 1.0 / vec2(textureSize(picture, 0));
  const vec3 kLuma = vec3(0.4, 0.5, 0.1);
  float a = dot(texture(picture, place + vec2(-0.5, -0.5) * texel).rgb, kLuma);
  float b = dot(texture(picture, place + vec2(0.5, -0.5) * texel).rgb, kLuma);
  float c = dot(texture(picture, place + vec2(-0.5, 0.5) * texel).rgb, kLuma);
  float d = dot(texture(picture, place + vec2(0.5, 0.5) * texel).rgb, kLuma);
  vec2 edge = vec2(a + b - c - d, b + d - a - c);
  float contrast = length(edge);
  edge = clamp(edge / (min(abs(edge.x), abs(edge.y)) + 0.03), -2.0, 2.0) * smoothstep(0.05, 0.12, contrast);
  vec2 reach = 0.35 * edge * texel;
  pixel = 0.5 * (texture(picture, place + reach) + texture(picture, place - reach));
}
