//! The hub, or a mirror of it, as its usual environment variables describe it.

use std::fmt;
use std::io::Read;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ureq::Agent;
use ureq::config::RedirectAuthHeaders;
use ureq::tls::{RootCerts, TlsConfig};

use crate::{Pin, PinnedFile};

const ENDPOINT: &str = "https://huggingface.co";
const TIMEOUT: Duration = Duration::from_secs(30);

pub struct Hub {
    endpoint: String,
    token: Option<String>,
    is_offline: bool,
    /// How long the hub may be silent.
    timeout: Duration,
    /// Where the hub's own tools keep their downloads.
    cache: Option<PathBuf>,
    pub shows_progress: bool,
}

impl Hub {
    /// `variable` gives the value of an environment variable.
    pub fn new(variable: impl Fn(&str) -> Option<String>) -> Result<Self> {
        let variable = |name| variable(name).filter(|value| !value.is_empty());
        let is_true = |value: String| ["1", "on", "true", "yes"].contains(&&*value.to_lowercase());
        let flag = |name| variable(name).is_some_and(is_true);
        let folder = |name, below| Some(PathBuf::from(variable(name)?).join(below));
        let timeout = variable("HF_HUB_DOWNLOAD_TIMEOUT").map(|value| {
            let seconds = value.parse::<u32>().ok().filter(|&seconds| seconds > 0);
            seconds.context("HF_HUB_DOWNLOAD_TIMEOUT must be a whole number of seconds, above 0")
        });
        let endpoint = variable("HF_ENDPOINT").unwrap_or_else(|| ENDPOINT.into());
        Ok(Self {
            endpoint: endpoint.trim_end_matches('/').to_owned(),
            token: variable("HF_TOKEN").filter(|_| !flag("HF_HUB_DISABLE_IMPLICIT_TOKEN")),
            is_offline: flag("HF_HUB_OFFLINE"),
            timeout: timeout.transpose()?.map_or(TIMEOUT, |it| Duration::from_secs(it.into())),
            cache: folder("HF_HUB_CACHE", "")
                .or_else(|| folder("HF_HOME", "hub"))
                .or_else(|| folder("XDG_CACHE_HOME", "huggingface/hub"))
                .or_else(|| Some(std::env::home_dir()?.join(".cache/huggingface/hub"))),
            shows_progress: !flag("HF_HUB_DISABLE_PROGRESS_BARS"),
        })
    }

    /// The folder in which the hub's own tools would have the model's files.
    pub(crate) fn cached(&self, pin: &Pin) -> Option<PathBuf> {
        let model = format!("models--{}", pin.repository.replace('/', "--"));
        Some(self.cache.as_ref()?.join(model).join("snapshots").join(pin.revision))
    }

    pub(crate) fn get(&self, pin: &Pin, file: &PinnedFile) -> Result<impl Read + use<>> {
        ensure!(!self.is_offline, "HF_HUB_OFFLINE is set");
        #[allow(
            deprecated,
            reason = "ring lacks post-quantum key exchange, but is small and cross-builds with ease"
        )]
        let provider = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder()
            .root_certs(RootCerts::PlatformVerifier)
            .unversioned_rustls_crypto_provider(provider);
        let agent: Agent = Agent::config_builder()
            .tls_config(tls.build())
            .user_agent(concat!("gramd/", env!("CARGO_PKG_VERSION")))
            .redirect_auth_headers(RedirectAuthHeaders::SameHost)
            .timeout_connect(Some(self.timeout))
            .timeout_per_read(Some(self.timeout))
            .build()
            .into();
        let Pin { repository, revision, .. } = pin;
        let mut request =
            agent.get(format!("{}/{repository}/resolve/{revision}/{}", self.endpoint, file.name));
        if let Some(token) = &self.token {
            request = request.header("Authorization", format!("Bearer {}", token.trim()));
        }
        Ok(request.call()?.into_body().into_reader())
    }
}

/// The endpoint, without any name and password in it.
impl fmt::Display for Hub {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.endpoint.rsplit('@').next().unwrap_or_default())
    }
}
