in vec3 ambient;
in vec3 direct;
in vec3 surface_normal;
in vec3 halfway;
in vec3 shadow_point;

uniform vec3 sun;

out vec4 pixel;

void main() {
  vec3 n = normalize(surface_normal);
  float light = max(dot(n, sun), 0.0) * sunlight(shadow_point);
  float gloss = clamp(dot(n, halfway), 0.0, 1.0);
  gloss = gloss / (40.0 - 39.0 * gloss);
  vec3 paint = painted();
  pixel = vec4(sqrt(max(paint * paint * (ambient + light * direct) + 0.12 * light * gloss, 0.0)), 1.0);
}
