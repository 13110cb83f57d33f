//! Who may use the server: only a page that was given its address.
//!
//! Other users of the computer can reach the port, and so can any site that the browser visits. The
//! token keeps both out. `Host` also stops a site that points its own name at 127.0.0.1, and `Origin`
//! one that has learnt the token.

use axum::extract::Request;
use axum::http::header::{HOST, ORIGIN};
use subtle::ConstantTimeEq;
use tintpaint_core::{Error, ErrorKind, Result};

#[derive(Clone)]
pub struct Guard {
    port: u16,
    token: String,
}

impl Guard {
    pub fn new(port: u16) -> Result<Self> {
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|cause| {
            let words = format!("the system gives no random numbers for the page's token: {cause}");
            Error::new(ErrorKind::Io, words)
        })?;
        Ok(Self { port, token: format!("{:032x}", u128::from_le_bytes(secret)) })
    }

    /// The token is the first step of the path, so every relative address in the page has it too.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// Says why, if the request is refused.
    pub fn admit(&self, request: &Request) -> Result<(), &'static str> {
        let values = |name| {
            request.headers().get_all(name).iter().map(|value| value.to_str().unwrap_or_default())
        };
        let hosts: Vec<&str> = values(HOST).collect();
        let Some(host) = hosts.first().filter(|host| hosts.len() == 1 && self.is_own(host)) else {
            return Err("This server answers only to 127.0.0.1 and localhost, at its own port.");
        };
        if !values(ORIGIN).all(|origin| origin.strip_prefix("http://") == Some(host)) {
            return Err("This server answers only to its own page.");
        }
        let token = request.uri().path().split('/').nth(1).unwrap_or_default();
        if !bool::from(token.as_bytes().ct_eq(self.token.as_bytes())) {
            return Err(
                "This address lacks the right token. Open the one that `tintpaint paint` printed; it is new each time.",
            );
        }
        Ok(())
    }

    fn is_own(&self, host: &str) -> bool {
        // Browsers leave out HTTP's own port.
        let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
        ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
    }
}
