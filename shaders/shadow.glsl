uniform sampler2DShadow shadow_map;

const float kShadowShade = 0.6;  // How bright the floor is in shadow.

// The share of the sun that reaches a point given in the shadow map's space.
float sunlight(vec3 point) {
#ifdef SOFT_SHADOWS
  vec2 texel = 1.0 / vec2(textureSize(shadow_map, 0));
  vec3 a = vec3(vec2(1.0, 0.4) * texel, 0.0);
  vec3 b = vec3(vec2(-0.4, 1.0) * texel, 0.0);
  return 0.25 * (texture(shadow_map, point + a) + texture(shadow_map, point - a) +
                 texture(shadow_map, point + b) + texture(shadow_map, point - b));
#else
  return texture(shadow_map, point);
#endif
}
