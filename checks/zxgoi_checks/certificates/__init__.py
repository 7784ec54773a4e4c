"""The checker of certificates, which `spec/certificate.md` defines. It uses no engine code."""
