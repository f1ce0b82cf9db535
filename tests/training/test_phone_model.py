import numpy as np
import pytest

from recognizer import tuning
from recognizer.networks.phone_model import PhoneModel
from recognizer.support.assets import DATA


def test_the_shipped_weights_are_read_back_exactly():
    torch = pytest.importorskip("torch", reason="needs the extra [train]")
    from training.phone_model import read_back

    features = np.random.default_rng(0).normal(size=(30, 288)).astype(np.float32)
    symbols = read_back(DATA / "phones.onnx")(torch.from_numpy(features[None]))[0][:, 0]
    symbols = (symbols * tuning.PHONE_SHARPNESS).log_softmax(-1)
    assert symbols.detach().numpy() == pytest.approx(PhoneModel().score(features).symbols, abs=1e-3)
