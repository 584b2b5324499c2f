#include "gramd.h"

static const GramdHost *host;

// Corrects "irregardless". Runs on several threads at once.
static int32_t run(const void *data, GramdCall *call, const GramdPassage *passage) {
  (void)data;
  for (uint32_t s = 0; s < passage->sentence_count; s++) {
    const GramdSentence *sentence = gramd_sentence(passage, s);
    for (uint32_t t = 0; t < sentence->token_count; t++) {
      if (gramd_equals(gramd_token(sentence, t)->key, "irregardless")) {
        GramdEdit edit = {
            .size = sizeof edit, .sentence = s, .first = t, .count = 1,
            .text = GRAMD_STR("regardless"), .message = GRAMD_STR("Write \"regardless\"."),
        };
        // `host->propose(call, &edit)` would let gramd decide from the context.
        host->report(call, &edit, 1.0f);
      }
    }
  }
  return GRAMD_STATUS_OK;
}

static const GramdCheck check = {
    .size = sizeof check, .name = GRAMD_STR("my-plugin"), .stage = GRAMD_STAGE_PROSE, .run = run,
};
static const GramdCheck *const checks[] = {&check};
static const GramdPlugin plugin = {
    .size = sizeof plugin, .abi_version = GRAMD_ABI_VERSION,
    .name = GRAMD_STR("my-plugin"), .version = GRAMD_STR("0.1.0"),
    .checks = checks, .check_count = 1,
};

const GramdPlugin *gramd_plugin_entry(const GramdHost *given) {
  if (given->size < sizeof *given) return NULL;  // The host is older than this header.
  host = given;
  return &plugin;
}
