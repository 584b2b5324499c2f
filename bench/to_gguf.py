"""Writes a model's folder as a GGUF file in Q8_0, for timing llama.cpp: `to_gguf.py FOLDER FILE`.

The file has no tokenizer, and the heads' rows keep their order, so it is good for nothing else.
"""

import json
import sys
from pathlib import Path

import gguf
import numpy as np


def convert(folder: Path, target: str) -> None:
    config = json.loads((folder / "config.json").read_bytes())
    writer = gguf.GGUFWriter(target, "llama")
    writer.add_tokenizer_model("none")
    writer.add_vocab_size(config["vocab_size"])
    writer.add_block_count(config["num_hidden_layers"])
    writer.add_context_length(config["max_position_embeddings"])
    writer.add_embedding_length(config["hidden_size"])
    writer.add_feed_forward_length(config["intermediate_size"])
    writer.add_head_count(config["num_attention_heads"])
    writer.add_head_count_kv(config["num_key_value_heads"])
    writer.add_layer_norm_rms_eps(config["rms_norm_eps"])
    writer.add_rope_freq_base(config["rope_theta"])

    names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.LLAMA, config["num_hidden_layers"])
    stored = memoryview((folder / "model.safetensors").read_bytes())
    start = 8 + int.from_bytes(stored[:8], "little")
    for name, tensor in json.loads(bytes(stored[8:start])).items():
        if name == "__metadata__":
            continue
        first, end = tensor["data_offsets"]
        halves = np.frombuffer(stored[start + first : start + end], "<u2").reshape(tensor["shape"])
        numbers = (halves.astype(np.uint32) << 16).view(np.float32)
        kind = gguf.GGMLQuantizationType["Q8_0" if numbers.ndim == 2 else "F32"]
        new_name = names.get_name(name, try_suffixes=(".weight",))
        writer.add_tensor(new_name, gguf.quants.quantize(numbers, kind), raw_dtype=kind)
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()


if __name__ == "__main__":
    convert(Path(sys.argv[1]), sys.argv[2])
