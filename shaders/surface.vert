layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec3 colour;
layout(location = 3) in vec2 uv;

uniform mat4 model;
uniform mat4 view_projection;
uniform mat4 world_to_shadow;
uniform float shadow_texel;  // Metres.
uniform vec3 eye;
uniform vec3 sun;   // Toward the light.
uniform vec4 tint;  // Alpha is how much brighter the mesh is, and the rest a glow that is added.

out vec2 picture_point;
out vec3 ambient;
out vec3 direct;
out vec3 surface_normal;
out vec3 halfway;
out vec3 shadow_point;
out vec4 shade;  // The finished colour, for a picture with no work per pixel.

// What varies slowly is lit here, which spares a software rasteriser most of its work.
void main() {
  vec3 world = (model * vec4(position, 1.0)).xyz;
  vec3 to_eye = normalize(eye - world);
  vec3 n = mat3(model) * normal;
  vec3 albedo = colour * (1.0 + tint.a) + tint.rgb;

  vec3 sky = mix(vec3(0.10, 0.09, 0.09), vec3(0.25, 0.28, 0.34), 0.5 + 0.5 * n.y);
  float head_on = abs(dot(n, to_eye));
  float rim = pow(1.0 - min(head_on, 1.0), 3.0) * (0.6 + 0.4 * n.y);
  ambient = albedo * (sky + 0.17 * head_on) + rim * vec3(0.05, 0.065, 0.09);
  direct = albedo * vec3(0.80, 0.76, 0.69);
  shade = vec4(sqrt(ambient + max(dot(n, sun), 0.0) * direct), 1.0);
  surface_normal = n;
  picture_point = uv;
  halfway = normalize(sun + to_eye);
  // Stepping out along the normal keeps a surface from shadowing itself.
  shadow_point = (world_to_shadow * vec4(world + 2.5 * shadow_texel * n, 1.0)).xyz;
  gl_Position = view_projection * vec4(world, 1.0);
}
